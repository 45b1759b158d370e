using RealtimePitch.Dsp.Profiles;

namespace RealtimePitch.Dsp;

/// <summary>An instrument that the engine knows by name.</summary>
/// <param name="Name">As given in <see cref="EngineOptions.Instruments"/> and reported in events.</param>
/// <param name="GeneralMidiProgram">Counted from 0, as on the wire.</param>
/// <param name="LowestKey">The bottom of its sounding range.</param>
/// <param name="HighestKey">The top of its sounding range.</param>
/// <param name="Sound">How it makes its notes.</param>
public sealed record InstrumentInfo(string Name, int GeneralMidiProgram, int LowestKey, int HighestKey, SoundKind Sound)
{
    /// <summary>What a learned profile keeps of its player's sound check; nothing for a built-in instrument.</summary>
    public Checking.Calibration Calibration => Profile?.Calibration ?? default;

    /// <summary>Its place among the classifier's instruments.</summary>
    internal int BuiltInIndex { get; init; }

    /// <summary>What was learned of one player; null for a built-in instrument.</summary>
    internal Profile? Profile { get; init; }

    /// <summary>Whether it is one of <see cref="InstrumentCatalog.Parts"/>.</summary>
    internal bool IsPart { get; init; }

    /// <summary>The built-in instrument whose sound it has.</summary>
    internal string BuiltInName => InstrumentCatalog.All[BuiltInIndex].Name;
}

/// <summary>The built-in instruments, a choir's parts, and the learned profiles that this process has loaded.</summary>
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

    private static readonly InstrumentInfo[] Sung =
        [Part("soprano", 59, 84), Part("alto", 53, 79), Part("tenor", 47, 72), Part("bass", 36, 65)];

    private static readonly Lock Adding = new();

    /// <summary>Replaced, never changed, so that an audio thread may read it.</summary>
    private static InstrumentInfo[] learned = [];

    /// <summary>The built-in ones, by name.</summary>
    public static IReadOnlyList<InstrumentInfo> All => Known;

    /// <summary>A choir's parts, from high to low: the voice, within a narrower range. A profile of the same name goes first.</summary>
    public static IReadOnlyList<InstrumentInfo> Parts => Sung;

    /// <summary>The usual groups by name, each with its players in the order of a score.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<string>> LineUps { get; } = new OrderedDictionary<string, IReadOnlyList<string>>
    {
        ["string-quartet"] = ["violin", "violin", "viola", "cello"],
        ["wind-quintet"] = ["flute", "oboe", "clarinet", "horn", "bassoon"],
        ["brass-quintet"] = ["trumpet", "trumpet", "horn", "trombone", "tuba"],
        ["choir"] = ["soprano", "alto", "tenor", "bass"],
    };

    /// <summary>The instrument of that name, in any letter case, or null. Allocates nothing.</summary>
    public static InstrumentInfo? Find(string? name) => Find(name, Known) ?? Find(name, Volatile.Read(ref learned)) ?? Find(name, Sung);

    /// <summary>Makes a profile known by name, in place of any earlier one of that name. Not for an audio thread.</summary>
    public static InstrumentInfo Add(string name, Profile profile)
    {
        var like = profile.Like;
        var added = like with
        {
            Name = name,
            LowestKey = Math.Min(like.LowestKey, profile.Notes[0].Key),
            HighestKey = Math.Max(like.HighestKey, profile.Notes[^1].Key),
            Profile = profile,
        };
        lock (Adding)
        {
            var replaced = Find(name, learned);
            Volatile.Write(ref learned, [.. learned.Where(other => other != replaced), added]);
        }

        return added;
    }

    private static InstrumentInfo? Find(string? name, InstrumentInfo[] among)
    {
        foreach (var instrument in among)
        {
            if (string.Equals(instrument.Name, name, StringComparison.OrdinalIgnoreCase))
            {
                return instrument;
            }
        }

        return null;
    }

    private static InstrumentInfo Part(string name, int lowestKey, int highestKey) =>
        Find("voice", Known)! with { Name = name, LowestKey = lowestKey, HighestKey = highestKey, IsPart = true };

    private static InstrumentInfo[] Numbered(InstrumentInfo[] instruments) =>
        [.. instruments.Select((instrument, index) => instrument with { BuiltInIndex = index })];
}
