using System.Globalization;
using System.Runtime.CompilerServices;

namespace RealtimePitch.Plugin.Drawing;

/// <summary>Interpolated text that makes no string. What does not fit is left out.</summary>
[InterpolatedStringHandler]
internal ref struct Phrase
{
    [ThreadStatic]
    private static char[]? buffer;

    private readonly Span<char> text = buffer ??= new char[256];
    private int length;

    public Phrase(int literalLength, int formattedCount) => _ = (literalLength, formattedCount);

    /// <summary>Valid until the thread's next phrase.</summary>
    public static ReadOnlySpan<char> Of(scoped ref Phrase phrase) => buffer.AsSpan(0, phrase.length);

    public void AppendLiteral(string literal) => AppendFormatted(literal);

    public void AppendFormatted(scoped ReadOnlySpan<char> part) => length += part.TryCopyTo(text[length..]) ? part.Length : 0;

    public void AppendFormatted(double number, string? format = null)
    {
        number.TryFormat(text[length..], out int written, format, CultureInfo.InvariantCulture);
        length += written;
    }
}
