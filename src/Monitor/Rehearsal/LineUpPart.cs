using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Rehearsal;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Choosing the players from the page. All that it changes are settings, so a patch has them.</summary>
internal sealed class LineUpPart(Player player) : MonitorPart
{
    /// <summary>Whether a stream is the same player under both.</summary>
    public static bool HaveSamePlayers(in EngineOptions a, in EngineOptions b) =>
        (a.Voices, a.Sound, a.Polyphony, a.Detector) == (b.Voices, b.Sound, b.Polyphony, b.Detector)
            && a.Instruments.SequenceEqual(b.Instruments);

    public static void Write(Utf8JsonWriter json, WrittenPitch written)
    {
        json.WriteStartObject();
        json.WriteString("name", written.Name);
        json.WriteString("label", written.Label);
        json.WriteNumber("semitones", written.Semitones);
        json.WriteEndObject();
    }

    public override void WriteHello(Utf8JsonWriter json)
    {
        json.WriteTexts(
            "instruments", InstrumentCatalog.All.Concat(InstrumentCatalog.Parts).Select(each => each.Name).Union(player.ProfileNames()));
        json.WriteStartObject("lineUps");
        foreach (var (name, instruments) in InstrumentCatalog.LineUps)
        {
            json.WriteTexts(name, instruments);
        }

        json.WriteEndObject();
        json.WriteStartArray("written");
        foreach (var written in WrittenPitch.All)
        {
            Write(json, written);
        }

        json.WriteEndArray();
    }

    public override void WriteFrame(Utf8JsonWriter json)
    {
        var values = player.Settings.Values;
        json.WriteStartObject("lineUp");
        json.WriteNumber("voices", values.Engine.Voices);
        json.WriteTexts("instruments", values.Engine.Instruments);
        json.WriteTexts("names", values.Names);
        json.WriteTexts("written", values.Written);
        json.WriteEndObject();
    }

    public override Action<string>? Control(string name) => name switch
    {
        "line-up" => players => player.Change(now => WithLineUp(now, players)),
        "written" => choice => player.Change(now => WithItem(now, "written", now.Values.Written, choice)),
        "name" => choice => player.Change(now => WithItem(now, "names", now.Values.Names, choice)),
        _ => null,
    };

    /// <summary>Sets one player's item of a list.</summary>
    private static Settings WithItem(Settings now, string key, IReadOnlyList<string> items, string choice)
    {
        var (stream, item) = choice.Split(' ', 2) is [var first, var second] && !second.Contains(',', StringComparison.Ordinal)
            ? (ControlsPart.ParseStream(first), second)
            : throw new FormatException($"that takes a stream and one value, such as '2 Bb' or '2 Ann', not {Spelling.Quote(choice)}");
        var all = Enumerable.Range(0, EngineOptions.MaxStreams).Select(i => i == stream - 1 ? item : items.ElementAtOrDefault(i));
        return now.With(key, string.Join(',', all));
    }

    /// <summary>Takes a number of players or their instruments, in place of both. Winds, strings or singers are an ensemble.</summary>
    private Settings WithLineUp(Settings now, string players)
    {
        Settings Seat(Settings under) => players.All(char.IsAsciiDigit)
            ? under.With("instruments", "").With("voices", players)
            : player.Resolve(under.With("voices", "0").With("instruments", players));

        var seated = Seat(now).Engine;
        bool isEnsemble = seated.Instruments.Count > 1
            && seated.Instruments.All(name => InstrumentCatalog.Find(name)?.Sound is SoundKind.Sustained or SoundKind.Voice);
        return Seat(isEnsemble && now.Preset != "ensemble" ? now.WithPresetOf(Settings.FromPreset("ensemble")) : now);
    }
}
