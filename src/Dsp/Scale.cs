using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp;

/// <summary>The notes that keys may go to, the same in every octave. The default is all twelve.</summary>
public readonly record struct Scale
{
    private const int Octave = 12;
    private const int AllNotes = (1 << Octave) - 1;

    /// <summary>Each mode's semitones above its tonic. Plugins store the index, so new ones go at the end.</summary>
    private static readonly (string Name, int[] Degrees)[] Modes =
    [
        ("chromatic", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
        ("major", [0, 2, 4, 5, 7, 9, 11]),
        ("minor", [0, 2, 3, 5, 7, 8, 10]),
        ("harmonic minor", [0, 2, 3, 5, 7, 8, 11]),
        ("melodic minor", [0, 2, 3, 5, 7, 9, 11]),
        ("major pentatonic", [0, 2, 4, 7, 9]),
        ("minor pentatonic", [0, 3, 5, 7, 10]),
        ("blues", [0, 3, 5, 6, 7, 10]),
        ("dorian", [0, 2, 3, 5, 7, 9, 10]),
        ("phrygian", [0, 1, 3, 5, 7, 8, 10]),
        ("lydian", [0, 2, 4, 6, 7, 9, 11]),
        ("mixolydian", [0, 2, 4, 5, 7, 9, 10]),
        ("locrian", [0, 1, 3, 5, 6, 8, 10]),
        ("whole tone", [0, 2, 4, 6, 8, 10]),
    ];

    private readonly int tonic;

    /// <summary>Bit n is set if the note n semitones above the tonic is not in the scale.</summary>
    private readonly int gaps;

    private Scale(int tonic, ReadOnlySpan<int> degrees)
    {
        gaps = AllNotes;
        foreach (int degree in degrees)
        {
            gaps &= ~(1 << degree);
        }

        this.tonic = gaps == 0 ? 0 : tonic;
    }

    /// <summary>The modes that <see cref="Of"/> knows, "chromatic" first.</summary>
    public static IReadOnlyList<string> ModeNames { get; } = [.. Modes.Select(mode => mode.Name)];

    /// <summary>Whether every key is in it.</summary>
    public bool IsChromatic => gaps == 0;

    /// <summary>A named scale. Allocates nothing.</summary>
    /// <param name="tonic">From 0 for C to 11 for B.</param>
    /// <param name="mode">An index into <see cref="ModeNames"/>.</param>
    public static Scale Of(int tonic, int mode)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)tonic, (uint)Octave, nameof(tonic));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)mode, (uint)Modes.Length, nameof(mode));
        return new(tonic, Modes[mode].Degrees);
    }

    /// <summary>Whether a MIDI key is in the scale.</summary>
    public bool Contains(int key) => (gaps & (1 << Above(tonic, key))) == 0;

    /// <summary>The scale's nearest key to a fractional MIDI pitch; of two as near, the lower.</summary>
    public int Nearest(float pitch)
    {
        int below = (int)MathF.Floor(pitch), above = below + 1;
        while (!Contains(below))
        {
            below--;
        }

        while (!Contains(above))
        {
            above++;
        }

        return pitch - below <= above - pitch ? below : above;
    }

    /// <summary>As <c>--scale</c> takes it: "chromatic", "A minor" or "C,E,G".</summary>
    public override string ToString()
    {
        var scale = this;
        int mode = Array.FindIndex(Modes, known => new Scale(scale.tonic, known.Degrees) == scale);
        return mode switch
        {
            0 => ModeNames[0],
            > 0 => $"{NoteNames.OfPitchClass(tonic)} {ModeNames[mode]}",

            // A note without a comma would name its major scale.
            _ when gaps == AllNotes - 1 => $"{NoteNames.OfPitchClass(tonic)},",
            _ => string.Join(',', Enumerable.Range(tonic, Octave).Where(Contains).Select(NoteNames.OfPitchClass)),
        };
    }

    /// <summary>The scale of these pitch classes, of which there is at least one. The first is its tonic.</summary>
    internal static Scale OfNotes(int[] pitchClasses) =>
        new(pitchClasses[0], Array.ConvertAll(pitchClasses, note => Above(pitchClasses[0], note)));

    private static int Above(int tonic, int key) => ((key - tonic) % Octave + Octave) % Octave;
}
