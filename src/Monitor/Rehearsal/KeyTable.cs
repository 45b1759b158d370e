using System.Globalization;
using System.Text;
using System.Text.Json;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Rehearsal;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>The report's table by note, by player and from low to high.</summary>
internal static class KeyTable
{
    public static byte[] Csv(Report report) => Encoding.UTF8.GetBytes(
        "stream,instrument,key,note,written,count,seconds,mean_cents,spread_cents,name\n" + string.Concat(
            from player in report.Players
            let seat = player.Seat
            from row in player.Keys
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{seat.Stream},{CsvText.Cell(seat.Instrument ?? "")},{row.Key},{Seat.Spell(row.Key)},{seat.NoteName(row.Key)}," +
                $"{row.Count},{row.Seconds:F1},{Math.Round(row.MeanCents, 1) + 0.0:F1},{row.SpreadCents:F1},{CsvText.Cell(seat.Name)}\n")));

    public static void Write(Utf8JsonWriter json, Report report)
    {
        json.WriteStartArray("rows");
        foreach (var (seat, row) in report.Players.SelectMany(player => player.Keys, (player, row) => (player.Seat, row)))
        {
            json.WriteStartObject();
            json.WriteNumber("stream", seat.Stream);
            json.WriteString("instrument", seat.Instrument);
            json.WriteNumber("writtenKey", row.Key + seat.Written.Semitones);
            json.WriteNumber("count", row.Count);
            json.WriteRounded("meanCents", row.MeanCents, 1);
            json.WriteRounded("spreadCents", row.SpreadCents, 1);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
