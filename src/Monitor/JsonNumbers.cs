using System.Text.Json;

namespace RealtimePitch.Monitor;

internal static class JsonNumbers
{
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
