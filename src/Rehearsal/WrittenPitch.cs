namespace RealtimePitch.Rehearsal;

/// <summary>How a transposing instrument's part is written: so many semitones above what sounds.</summary>
public sealed record WrittenPitch(string Name, string Label, int Semitones)
{
    public static IReadOnlyList<WrittenPitch> All { get; } =
    [
        new("C", "Concert", 0),
        new("Bb", "B♭", 2),
        new("Eb", "E♭", 9),
        new("F", "F", 7),
        new("A", "A", 3),
        new("Bb-tenor", "B♭ tenor", 14),
        new("Eb-baritone", "E♭ baritone", 21),
    ];

    /// <summary>For a name as the settings spell it; concert pitch if there is none.</summary>
    public static WrittenPitch Named(string? name) => All.FirstOrDefault(known => known.Name == name) ?? All[0];
}
