using System.Globalization;

namespace RealtimePitch.Files.Outputs;

/// <summary>UTF-8 text without garbage. An interpolated string boxes its numbers wherever the compiler does not optimise.</summary>
internal static class TextWriting
{
    public static Stream Put(this Stream stream, ReadOnlySpan<byte> text)
    {
        stream.Write(text);
        return stream;
    }

    public static Stream Put(this Stream stream, int number, ReadOnlySpan<byte> then) => stream.Put(number, "", then);

    public static Stream Put<T>(this Stream stream, T number, string format, ReadOnlySpan<byte> then)
        where T : IUtf8SpanFormattable
    {
        Span<byte> digits = stackalloc byte[32];
        number.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        return stream.Put(digits[..length]).Put(then);
    }
}
