using System.Text.Json;
using System.Text.Json.Nodes;
using RealtimePitch.Rehearsal.Judging;

namespace RealtimePitch.Rehearsal.Writing;

/// <summary>The report for other programs; docs/reference/report.md has the format. What is not known is null.</summary>
public static class ReportJson
{
    private const int Version = 1;

    public static byte[] Of(Report report)
    {
        var whole = new JsonObject
        {
            ["version"] = Version,
            ["from"] = Rounded(report.Span.FromSeconds, 3),
            ["to"] = Rounded(report.Span.ToSeconds, 3),
            ["intonation"] = report.IsJust ? "just" : "equal",
            ["against"] = report.IsFixed ? "fixed" : "group",
            ["reference_hz"] = Rounded(report.ReferenceHz, 2),
            ["tuning_hz"] = Rounded(report.TuningHz, 2),
            ["drift_cents"] = Rounded(report.DriftCents, 1),
            ["notes"] = report.NoteCount,
            ["doubtful_notes"] = report.DoubtfulCount,
            ["unsettled_notes"] = report.UnsettledCount,
            ["players"] = List(report.Players, Player),
            ["moments"] = List(report.Moments, moment => Moment(report, moment)),
            ["drift"] = List(report.Drift, point => new() { ["time"] = Rounded(point.Seconds, 3), ["hz"] = Rounded(point.Hz, 2) }),
            ["no_chord"] = List(report.Unnamed, span =>
                new() { ["from"] = Rounded(span.FromSeconds, 3), ["to"] = Rounded(span.ToSeconds, 3) }),
        };
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            whole.WriteTo(json);
        }

        return [.. bytes.ToArray(), (byte)'\n'];
    }

    private static JsonObject Player(PlayerReport player) => new()
    {
        ["stream"] = player.Seat.Stream,
        ["name"] = player.Seat.Name,
        ["instrument"] = player.Seat.Instrument,
        ["written"] = player.Seat.Written.Name,
        ["cents"] = Rounded(player.Cents.Mean, 1),
        ["spread_cents"] = Rounded(player.Cents.Spread, 1),
        ["timing_ms"] = Rounded(player.Entries.Ms, 0),
        ["entries"] = player.Entries.Count,
        ["release_ms"] = Rounded(player.Releases.Ms, 0),
        ["releases"] = player.Releases.Count,
        ["balance_db"] = Rounded(player.BalanceDb, 1),
        ["notes"] = player.Notes,
        ["doubtful_notes"] = player.DoubtfulNotes,
        ["by_note"] = List(player.Keys, row => new()
        {
            ["key"] = row.Key,
            ["note"] = player.Seat.NoteName(row.Key),
            ["count"] = row.Count,
            ["cents"] = Rounded(row.MeanCents, 1),
            ["spread_cents"] = Rounded(row.SpreadCents, 1),
        }),
    };

    private static JsonObject Moment(Report report, Moment moment) => new()
    {
        ["time"] = Rounded(moment.Note.OnsetSeconds, 3),
        ["end"] = Rounded(moment.Note.EndSeconds, 3),
        ["stream"] = moment.Note.Stream,
        ["key"] = report.KeyOf(moment.Note),
        ["note"] = report.SeatOf(moment.Note).NoteName(report.KeyOf(moment.Note)),
        ["kind"] = moment.Kind,
        ["amount"] = Rounded(moment.Amount, 0),
    };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonObject> describe) => new([.. items.Select(describe)]);

    /// <summary>Adding zero takes the sign off a negative zero.</summary>
    private static double? Rounded(double value, int decimals) => double.IsFinite(value) ? Math.Round(value, decimals) + 0.0 : null;
}
