using System.Globalization;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Editing;

/// <summary>The user's choices for a MIDI file, spelled alike in flags and in the monitor's download.</summary>
public sealed record MidiFileOptions
{
    public const double UsualBeatsPerMinute = 120;

    private static readonly int[] Grids = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96];

    public static IReadOnlyList<string> Names { get; } = ["file-mode", "tempo", "quantize", "min-note"];

    public bool IsMpe { get; init; }

    /// <summary>Null to find it.</summary>
    public double? BeatsPerMinute { get; init; } = UsualBeatsPerMinute;

    /// <summary>The grid's steps in a whole note, such as 12 for eighth-note triplets; 0 for no grid.</summary>
    public int StepsPerWhole { get; init; }

    public double MinNoteSeconds { get; init; }

    /// <summary>For the tracks, in the order of the streams.</summary>
    public IReadOnlyList<string> PlayerNames { get; init; } = [];

    /// <summary>Sets one of <see cref="Names"/>.</summary>
    /// <exception cref="FormatException">The message names the choice and what it takes.</exception>
    public MidiFileOptions With(string name, string value) => Names[Spelling.IndexOf("choice", name, Names)] switch
    {
        "file-mode" => this with { IsMpe = Spelling.IndexOf("file mode", value, ["notes", "mpe"]) == 1 },
        "tempo" when Spelling.Same(value, "auto") => this with { BeatsPerMinute = null },
        "tempo" => this with { BeatsPerMinute = Number("tempo must be 'auto' or beats a minute", value, "bpm", 20, 400) },
        "quantize" => this with { StepsPerWhole = Spelling.Same(value, "off") ? 0 : Grid(value) },
        _ => this with { MinNoteSeconds = Number("min-note must be milliseconds", value, "ms", 0, 10_000) / 1000 },
    };

    private static double Number(string rule, string value, string unit, int least, int most)
    {
        string digits = value.Trim().EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? value.Trim()[..^unit.Length] : value;
        string hint = value.Contains(',') ? " (decimals take a point)" : "";
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && number >= least && number <= most
            ? number
            : throw new FormatException($"{rule} from {least} to {most}, not {Spelling.Quote(value)}{hint}");
    }

    private static int Grid(string value)
    {
        string plain = value.Replace(" ", "").ToLowerInvariant();
        int steps = Array.Find(Grids, steps => plain == $"1/{steps}" || (steps % 3 == 0 && plain == $"1/{steps / 3 * 2}t"));
        return steps > 0
            ? steps
            : throw new FormatException(
                $"quantize must be a note value from 1/1 to 1/64, or a triplet such as 1/8t or 1/12, not {Spelling.Quote(value)}");
    }
}
