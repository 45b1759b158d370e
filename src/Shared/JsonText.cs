using System.Text;
using System.Text.Json;

namespace RealtimePitch.Shared;

/// <summary>The JSON of a config, a profile or saved settings, however an editor saved it.</summary>
internal static class JsonText
{
    /// <summary>The cause of the <see cref="InvalidOperationException"/> that reading a string may throw.</summary>
    public const string BrokenEscape = "a \\u escape stands for half a character";

    private const int QuotedBytes = 24;

    /// <summary>UTF-8 without a mark, and with plain line ends; empty if the file holds only white space.</summary>
    public static byte[] Clean(ReadOnlySpan<byte> file) =>
        Encoding.UTF8.GetBytes(Decode(file).ReplaceLineEndings("\n").Trim('\uFEFF', '\u001A').TrimEnd());

    /// <summary>Says where the text stops being JSON, in place of the parser's own words.</summary>
    public static FormatException Explain(JsonException error, byte[] json)
    {
        ReadOnlySpan<byte> rest = json;
        for (long line = 0; line < error.LineNumber; line++)
        {
            rest = rest[(rest.IndexOf((byte)'\n') + 1)..];
        }

        rest = rest[(int)Math.Min(rest.Length, error.BytePositionInLine ?? 0)..];
        string near = Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, QuotedBytes)]).Split('\n')[0];
        string cause = near switch
        {
            _ when Encoding.UTF8.GetString(json).AsSpan().ContainsAny("“”") || near.StartsWith('\'') => "use straight quotes (\")",
            _ when rest.IsEmpty => "the file ends too soon; is a bracket or a quote missing?",
            "" => "a quote is not closed",
            _ => $"look for a missing or stray comma, colon, quote or bracket before {Spelling.Quote(near)}",
        };
        return new($"line {error.LineNumber + 1}: not valid JSON: {cause}");
    }

    /// <summary>By the byte-order mark, or else by the zero byte beside the first character, which is ASCII in any such file.</summary>
    private static string Decode(ReadOnlySpan<byte> file) => file switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32.GetString(file),
        [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(file),
        [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode.GetString(file),
        [0xFE, 0xFF, ..] or [0, ..] => Encoding.BigEndianUnicode.GetString(file),
        _ => Encoding.UTF8.GetString(file),
    };
}
