using System.Text.Json;

namespace RealtimePitch.Monitor;

/// <summary>
/// Writes what the page shows as one line of JSON; page/frame.js describes it. Each frame has the whole present state and what
/// happened since the last.
/// </summary>
internal sealed class FrameWriter(Player player, MonitorPart[] parts)
{
    private const float FloorDb = -120;
    private const int StepsPerDb = 2;

    private readonly List<(double Seconds, byte[] Levels)> spectra = [];

    public void AddSpectrum(double seconds, ReadOnlySpan<float> levelsDb) =>
        spectra.Add((seconds, Array.ConvertAll([.. levelsDb], db => (byte)Math.Clamp((db - FloorDb) * StepsPerDb, 0, byte.MaxValue))));

    /// <param name="status">The player's own members, as a JSON object.</param>
    public byte[] Next(byte[] status) => JsonWriting.ObjectOf(json =>
    {
        json.WriteRounded("seconds", player.Seconds, 3);
        json.WritePropertyName("settings");
        json.WriteRawValue(player.Settings.ToConfig().ReplaceLineEndings(""), skipInputValidation: true);
        json.WriteMembersOf(status);
        WriteSpectra(json);
        Array.ForEach(parts, part => part.WriteFrame(json));
    });

    private void WriteSpectra(Utf8JsonWriter json)
    {
        json.WriteStartArray("spectra");
        foreach (var (seconds, levels) in spectra)
        {
            json.WriteStartObject();
            json.WriteRounded("seconds", seconds, 3);
            json.WriteBase64String("levels", levels);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        spectra.Clear();
    }
}
