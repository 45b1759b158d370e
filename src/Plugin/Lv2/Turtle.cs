using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Parameters;
using static System.FormattableString;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>LV2 describes a plugin in files. The build calls this to write them from the table of parameters.</summary>
internal static class Turtle
{
    private const string Prefixes = """
        @prefix atom:  <http://lv2plug.in/ns/ext/atom#> .
        @prefix doap:  <http://usefulinc.com/ns/doap#> .
        @prefix foaf:  <http://xmlns.com/foaf/0.1/> .
        @prefix lv2:   <http://lv2plug.in/ns/lv2core#> .
        @prefix midi:  <http://lv2plug.in/ns/ext/midi#> .
        @prefix pset:  <http://lv2plug.in/ns/ext/presets#> .
        @prefix rdf:   <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
        @prefix rdfs:  <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix time:  <http://lv2plug.in/ns/ext/time#> .
        @prefix ui:    <http://lv2plug.in/ns/extensions/ui#> .
        @prefix units: <http://lv2plug.in/ns/extensions/units#> .
        @prefix urid:  <http://lv2plug.in/ns/ext/urid#> .

        """;

    private static readonly Lv2Ports[] Plugins = [Lv2Ports.Mono, Lv2Ports.Stereo];

    private static readonly Dictionary<string, string> Units =
        new() { ["Hz"] = "hz", ["dB"] = "db", ["semitones"] = "semitone12TET", ["cents"] = "cent", ["ms"] = "ms" };

    /// <summary>Writes manifest.ttl, rtpitch.ttl and presets.ttl for a library, whose extension tells its system.</summary>
    public static void Write(string folder, string library)
    {
        string? window = Path.GetExtension(library) switch { ".so" => "X11UI", ".dll" => "WindowsUI", _ => null };
        Write("manifest.ttl", plugin => Announce(plugin, library, window));
        Write("rtpitch.ttl", Describe);
        Write("presets.ttl", plugin => ForEachPreset(plugin, index => $"lv2:port [ lv2:symbol \"preset\" ; pset:value {index}.0 ]"));

        void Write(string name, Func<Lv2Ports, string> text) =>
            File.WriteAllText(Path.Combine(folder, name), Prefixes + string.Concat(Plugins.Select(text)));
    }

    private static string Announce(Lv2Ports plugin, string library, string? window) => $"""

        <{plugin.Uri}> a lv2:Plugin ; lv2:binary <{library}> ; rdfs:seeAlso <rtpitch.ttl> .

        """ + ForEachPreset(plugin, _ => "rdfs:seeAlso <presets.ttl>") + (window is null ? "" : $"""

        <{plugin.Uri}> ui:ui <{plugin.EditorUri}> .
        <{plugin.EditorUri}>
            a ui:{window} ;
            ui:binary <{library}> ;
            lv2:requiredFeature <http://lv2plug.in/ns/ext/instance-access> , ui:idleInterface ;
            lv2:optionalFeature ui:parent , ui:resize , ui:touch , urid:map , <http://lv2plug.in/ns/ext/options#options> ;
            lv2:extensionData ui:idleInterface , ui:resize .

        """);

    private static string ForEachPreset(Lv2Ports plugin, Func<int, string> fact) => string.Concat(
        Settings.PresetNames.Select((name, index) =>
            $"<{plugin.Uri}#{name}> a pset:Preset ; lv2:appliesTo <{plugin.Uri}> ; rdfs:label \"{name}\" ; {fact(index)} .\n"));

    private static string Describe(Lv2Ports plugin)
    {
        SortedDictionary<int, List<string>> ports = new()
        {
            [Lv2Ports.Input] = Port(Lv2Ports.Input, "Input", "lv2:AudioPort", "in", plugin.IsStereo ? "Left in" : "Audio in"),
            [Lv2Ports.Output] = Port(Lv2Ports.Output, "Output", "lv2:AudioPort", "out", plugin.IsStereo ? "Left out" : "Audio out"),
            [Lv2Ports.Midi] =
            [
                .. Port(Lv2Ports.Midi, "Output", "atom:AtomPort", "midi_out", "MIDI out"),
                "atom:bufferType atom:Sequence ; atom:supports midi:MidiEvent",
            ],
            [plugin.Control] =
            [
                .. Port(plugin.Control, "Input", "atom:AtomPort", "control", "control"),
                "atom:bufferType atom:Sequence ; atom:supports midi:MidiEvent , time:Position ; lv2:designation lv2:control",
            ],
            [plugin.Position] =
            [
                .. Port(plugin.Position, "Input", "atom:AtomPort", "position", "Position"),
                "atom:bufferType atom:Sequence ; atom:supports time:Position",
            ],
        };
        if (plugin.IsStereo)
        {
            ports[Lv2Ports.RightInput] = Port(Lv2Ports.RightInput, "Input", "lv2:AudioPort", "in_right", "Right in");
            ports[Lv2Ports.RightOutput] = Port(Lv2Ports.RightOutput, "Output", "lv2:AudioPort", "out_right", "Right out");
        }

        Array.ForEach(plugin.Parameters, port => ports.Add(port.Port, [.. Control(port.Port, port.Parameter)]));

        // LV2 lets a plugin keep its URI only if the ports that it gains are optional, and its minor version rises. An odd one would mark
        // a development build, which hosts may hide.
        foreach (var port in ports.Where(port => port.Key >= (plugin.IsStereo ? plugin.Control : Lv2Ports.Output)))
        {
            port.Value.Insert(2, "lv2:portProperty lv2:connectionOptional");
        }

        return $"""

            <{plugin.Uri}>
                a lv2:Plugin , lv2:AnalyserPlugin ;
                doap:name "{Identity.Name}{(plugin.IsStereo ? " stereo" : "")}" ;
                lv2:project [ a doap:Project ; doap:maintainer [ a foaf:Person ; foaf:name "{Identity.Maker}" ] ] ;
                doap:license <http://opensource.org/licenses/MIT> ;
                rdfs:comment "{Identity.Description}" ;
                lv2:minorVersion {2 * (1 + plugin.Count - plugin.Control)} ;
                lv2:microVersion 0 ;
                lv2:requiredFeature urid:map ;
                lv2:port {string.Join(" , ", ports.Values.Select(lines => $"[\n        {string.Join(" ;\n        ", lines)}\n    ]"))} .

            """;
    }

    private static List<string> Port(int index, string direction, string type, string symbol, string name) =>
        [$"a lv2:{direction}Port , {type}", $"lv2:index {index} ; lv2:symbol \"{symbol}\" ; lv2:name \"{name}\""];

    private static IEnumerable<string> Control(int index, Parameter parameter)
    {
        if (parameter.Id == ParameterId.Bypass)
        {
            parameter = parameter with { Symbol = "enabled", Name = "Enabled", Default = 1 };
        }

        bool isToggle = parameter.Labels.Values.SequenceEqual(["off", "on"]);
        string kind = isToggle ? " , lv2:toggled" : parameter.IsList ? " , lv2:enumeration" : "";
        var points = parameter.Labels.OrderBy(label => label.Key)
            .Select(label => Invariant($"[ rdfs:label \"{label.Value}\" ; rdf:value {label.Key} ]"));
        string?[] facts =
        [
            Invariant($"lv2:default {parameter.Default} ; lv2:minimum {parameter.Least} ; lv2:maximum {parameter.Most}"),
            parameter.IsStepped ? $"lv2:portProperty lv2:integer{kind}" : null,
            parameter.Id == ParameterId.Bypass ? "lv2:designation lv2:enabled" : null,
            Units.TryGetValue(parameter.Unit, out string? unit) ? $"units:unit units:{unit}" : null,
            points.Any() && !isToggle
                ? "lv2:scalePoint\n            " + string.Join(" ,\n            ", points.Chunk(3).Select(line => string.Join(" , ", line)))
                : null,
        ];
        return Port(index, parameter.IsMeter ? "Output" : "Input", "lv2:ControlPort", parameter.Symbol, parameter.Name)
            .Concat(facts.OfType<string>());
    }
}
