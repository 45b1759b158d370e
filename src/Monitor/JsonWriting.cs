using System.Buffers;
using System.Text.Json;

namespace RealtimePitch.Monitor;

public static class JsonWriting
{
    /// <summary>An object on one line.</summary>
    public static byte[] ObjectOf(Action<Utf8JsonWriter> writeProperties)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        writeProperties(json);
        json.WriteEndObject();
        json.Flush();
        return [.. buffer.WrittenSpan];
    }

    public static void WriteMembersOf(this Utf8JsonWriter json, ReadOnlySpan<byte> otherObject)
    {
        foreach (var member in JsonElement.Parse(otherObject).EnumerateObject())
        {
            member.WriteTo(json);
        }
    }

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes null for a value that is not finite, which here means unknown or not yet.</summary>
    public static void WriteRounded(this Utf8JsonWriter json, string name, double value, int decimals)
    {
        json.WritePropertyName(name);
        json.WriteRoundedValue(value, decimals);
    }

    public static void WriteRoundedValue(this Utf8JsonWriter json, double value, int decimals)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(Math.Round(value, decimals));
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
