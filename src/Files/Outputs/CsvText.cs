using System.Text;

namespace RealtimePitch.Files.Outputs;

/// <summary>A user's text, such as a profile's name, as a cell: quoted where needed, and never a spreadsheet formula.</summary>
public static class CsvText
{
    public static string Cell(string text)
    {
        using var cell = new MemoryStream();
        WriteCell(cell, text);
        return Encoding.UTF8.GetString(cell.ToArray());
    }

    internal static void WriteCell(Stream destination, string text)
    {
        Span<byte> bytes = stackalloc byte[4];
        var quote = text.AsSpan().IndexOfAny(',', '"') >= 0 || text.AsSpan().IndexOfAny('\r', '\n') >= 0 ? "\""u8 : [];
        destination.Put(quote).Put(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'"u8 : []);
        foreach (var letter in text.EnumerateRunes())
        {
            destination.Put(letter.Value == '"' ? "\"\""u8 : bytes[..letter.EncodeToUtf8(bytes)]);
        }

        destination.Put(quote);
    }
}
