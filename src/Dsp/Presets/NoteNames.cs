using System.Globalization;

namespace RealtimePitch.Dsp.Presets;

/// <summary>Scientific pitch notation: key 60 is C4.</summary>
public static class NoteNames
{
    private static readonly string[] PitchClasses = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

    /// <summary>The name of a key from 0 to 127, with a sharp where it needs one.</summary>
    public static string Of(int key) => PitchClasses[key % 12] + (key / 12 - 1).ToString(CultureInfo.InvariantCulture);

    internal static string OfPitchClass(int key) => PitchClasses[key % 12];

    /// <summary>From 0 for C to 11 for B, for a name such as F# or Bb3; null if it is none.</summary>
    internal static int? ParsePitchClass(ReadOnlySpan<char> text) =>
        text is [var letter, ..] && char.IsAsciiLetter(letter) ? (Parse(text) ?? Parse($"{text}4")) % 12 : null;

    /// <summary>The key of a name such as E2, F#3 or Bb1, or of a key number; null if it is neither.</summary>
    public static int? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int key))
        {
            return key;
        }

        if (text is [_, '-', '1'] or [_, _, '-', '1'])
        {
            return Parse($"{text[..^2]}0") - 12 is >= 0 and int lowest ? lowest : null;
        }

        if (text.Length is not (2 or 3) || !char.IsAsciiDigit(text[^1]))
        {
            return null;
        }

        int natural = "C D EF G A B".IndexOf(char.ToUpperInvariant(text[0]));
        int? accidental = text.Length == 2 ? 0 : text[1] switch
        {
            '#' or '♯' => 1,
            'b' or 'B' or '♭' => -1,
            _ => null,
        };
        return natural < 0 ? null : 12 * (text[^1] - '0' + 1) + natural + accidental;
    }
}
