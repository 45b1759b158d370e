using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>The port indices of one of the bundle's two plugins. Projects store them, so new ports go at the end.</summary>
internal sealed class Lv2Ports
{
    public const int Input = 0;
    public const int Midi = 1;
    public const int Output = 8;
    public const int RightInput = 9;
    public const int RightOutput = 10;

    private const int FirstControl = 2;

    private Lv2Ports(string uri, bool isStereo)
    {
        (Uri, IsStereo) = (uri, isStereo);
        List<(int, Parameter)> parameters = [];

        // LV2 has no note expression, and one channel leaves nothing to choose.
        var own = ParameterTable.All.Where(each => each.Id != ParameterId.BendsAs && (isStereo || each.Id != ParameterId.InputChannel));
        Count = FirstControl;
        foreach (var parameter in own)
        {
            Count += Count != Output ? 0 : isStereo ? 3 : 1;
            parameters.Add((Count++, parameter));
            (Control, Count) = parameter.Id == ParameterId.Cents ? (Count, Count + 2) : (Control, Count);
        }

        Parameters = [.. parameters];
    }

    public static Lv2Ports Mono { get; } = new("urn:realtimepitch:audio-to-midi", isStereo: false);

    public static Lv2Ports Stereo { get; } = new("urn:realtimepitch:audio-to-midi:stereo", isStereo: true);

    public string Uri { get; }

    public bool IsStereo { get; }

    public string EditorUri => $"{Uri}#editor";

    /// <summary>The input of MIDI, and in most hosts of the transport.</summary>
    public int Control { get; }

    /// <summary>An input of the transport alone. Ardour sends none to a MIDI input that nothing feeds, as on an audio track.</summary>
    public int Position => Control + 1;

    public (int Port, Parameter Parameter)[] Parameters { get; }

    public int Count { get; }

    /// <summary>-1 if this plugin lacks it.</summary>
    public int PortOf(Parameter wanted)
    {
        foreach (var (port, parameter) in Parameters)
        {
            if (parameter.Id == wanted.Id)
            {
                return port;
            }
        }

        return -1;
    }

    /// <summary>From a port's value to its parameter's, or back. The bypass's port is LV2's "enabled", its opposite.</summary>
    public static double Translate(Parameter parameter, double value) => parameter.Id != ParameterId.Bypass ? value : value <= 0 ? 1 : 0;
}
