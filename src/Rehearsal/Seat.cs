using System.Globalization;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Rehearsal;

/// <summary>Who plays a stream, and how their part is written.</summary>
public sealed record Seat(int Stream, string Name, string? Instrument, WrittenPitch Written)
{
    private static readonly string[] PitchClasses = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];

    /// <summary>As the settings have it. Without a line-up, the instrument is the one that was heard.</summary>
    public static Seat Of(int stream, in SettingValues settings, string? heardInstrument)
    {
        var lineUp = settings.Engine.Instruments;
        bool isSeated = settings.Engine.Voices == 0 || settings.Engine.Voices == lineUp.Count;
        string? given = lineUp.Count == 1 ? lineUp[0] : isSeated ? lineUp.ElementAtOrDefault(stream - 1) : null;
        string name = settings.Names.ElementAtOrDefault(stream - 1) is [_, ..] own ? own
            : given is null || (lineUp.Count == 1 && stream > 1) ? $"Player {stream}"
            : lineUp.Count(given.Equals) > 1 ? $"{Title(given)} {lineUp.Take(stream).Count(given.Equals)}"
            : Title(given);
        return new(stream, name, given ?? heardInstrument, WrittenPitch.Named(settings.Written.ElementAtOrDefault(stream - 1)));
    }

    /// <summary>A key as the player reads it, in the letters of ASCII: with the accidentals that parts have most often.</summary>
    public string NoteName(int soundingKey) => Spell(soundingKey + Written.Semitones);

    public static string Spell(int key) =>
        PitchClasses[(key % 12 + 12) % 12] + (Math.Floor(key / 12.0) - 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>A profile's name is the user's own spelling.</summary>
    private static string Title(string instrument) =>
        InstrumentCatalog.All.Concat(InstrumentCatalog.Parts).Any(known => known.Name == instrument)
            ? char.ToUpperInvariant(instrument[0]) + instrument[1..].Replace('-', ' ')
            : instrument;
}
