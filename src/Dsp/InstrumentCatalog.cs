namespace RealtimePitch.Dsp;

/// <summary>An instrument that the engine knows by name.</summary>
/// <param name="Name">As given in <see cref="EngineOptions.Instruments"/> and reported in events.</param>
/// <param name="GeneralMidiProgram">Counted from 0, as on the wire.</param>
/// <param name="LowestKey">The bottom of its sounding range.</param>
/// <param name="HighestKey">The top of its sounding range.</param>
/// <param name="Sound">How it makes its notes.</param>
public sealed record InstrumentInfo(string Name, int GeneralMidiProgram, int LowestKey, int HighestKey, SoundKind Sound)
{
    /// <summary>Its place among the classifier's instruments.</summary>
    internal int BuiltInIndex { get; init; }
}

/// <summary>The built-in instruments.</summary>
public static class InstrumentCatalog
{
    internal const int BuiltInCount = 19;

    private static readonly InstrumentInfo[] Known = Numbered(
    [
        new("acoustic-guitar", 25, 35, 88, SoundKind.Plucked),
        new("bassoon", 70, 34, 76, SoundKind.Sustained),
        new("cello", 42, 36, 84, SoundKind.Sustained),
        new("clarinet", 71, 49, 95, SoundKind.Sustained),
        new("double-bass", 43, 23, 69, SoundKind.Sustained),
        new("electric-bass", 33, 23, 73, SoundKind.Plucked),
        new("electric-guitar", 27, 35, 88, SoundKind.Plucked),
        new("flute", 73, 59, 98, SoundKind.Sustained),
        new("harpsichord", 6, 29, 89, SoundKind.General),
        new("horn", 60, 33, 77, SoundKind.Sustained),
        new("oboe", 68, 58, 93, SoundKind.Sustained),
        new("piano", 0, 21, 108, SoundKind.Piano),
        new("saxophone", 66, 36, 88, SoundKind.Sustained),
        new("trombone", 57, 34, 77, SoundKind.Sustained),
        new("trumpet", 56, 52, 87, SoundKind.Sustained),
        new("tuba", 58, 24, 65, SoundKind.Sustained),
        new("viola", 41, 48, 91, SoundKind.Sustained),
        new("violin", 40, 55, 103, SoundKind.Sustained),
        new("voice", 53, 36, 86, SoundKind.Voice),
    ]);

    /// <summary>All of them, by name.</summary>
    public static IReadOnlyList<InstrumentInfo> All => Known;

    /// <summary>The instrument of that name, in any letter case, or null. Allocates nothing.</summary>
    public static InstrumentInfo? Find(string? name)
    {
        foreach (var instrument in Known)
        {
            if (string.Equals(instrument.Name, name, StringComparison.OrdinalIgnoreCase))
            {
                return instrument;
            }
        }

        return null;
    }

    private static InstrumentInfo[] Numbered(InstrumentInfo[] instruments) =>
        [.. instruments.Select((instrument, index) => instrument with { BuiltInIndex = index })];
}
