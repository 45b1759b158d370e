using System.Net;
using System.Text;
using RealtimePitch.Rehearsal.Judging;
using static RealtimePitch.Rehearsal.Writing.Wording;

namespace RealtimePitch.Rehearsal.Writing;

/// <summary>The report as one file with no script, which fetches nothing. The monitor's page shows its article.</summary>
public static class ReportHtml
{
    /// <summary>A mean this far out is worth working on.</summary>
    private const double OutOfTuneCents = 10;
    private const int LongestUnnamed = 8;

    public static string StyleSheet { get; } = ReadStyleSheet();

    public static byte[] Of(Report report, string title) => Encoding.UTF8.GetBytes($"""
        <!doctype html>
        <html lang="en" class="paper">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Rehearsal report{(title == "" ? "" : $": {WebUtility.HtmlEncode(title)}")}</title>
        <style>
        {StyleSheet}</style>
        </head>
        <body>
        <h1>Rehearsal report{(title == "" ? "" : $": {Text(title)}")}</h1>
        {Article(report)}
        </body>
        </html>

        """);

    public static string Article(Report report) => $"""
        <article class="report">
        <p class="basis">{Basis(report)}</p>
        {(report.Players.Count == 0 ? "" : Findings(report))}
        </article>
        """;

    private static string Findings(Report report) => $"""
        <ul class="remarks">{string.Concat(Remarks.On(report).Select(remark => $"<li>{remark}</li>"))}</ul>
        <section class="moments"><h2>Moments to rehearse</h2>{MomentsTable(report)}</section>
        <section class="players"><h2>Players</h2>{PlayersTable(report)}</section>
        <section class="roll"><h2>The whole piece</h2>{Plots.Roll(report)}</section>
        {(report.Drift.Any() ? $"""<section class="drift"><h2>The group’s tuning</h2>{Plots.Drift(report)}</section>""" : "")}
        {(report.IsJust ? $"""<section class="chords"><h2>Where no chord could be named</h2><p>{Unnamed(report)}</p></section>""" : "")}
        <section class="keys"><h2>By note, as written</h2><div>{string.Concat(report.Players.Select(KeysTable))}</div></section>
        """;

    private static string Basis(Report report) =>
        $"{Clock(report.Span.FromSeconds)} to {Clock(report.Span.ToSeconds)}, {(report.IsJust ? "just intonation" : "equal temperament")}, "
        + $"against {(report.IsFixed ? $"A = {Number(report.ReferenceHz, 1)} Hz" : "the group’s own tuning")}. "
        + (report.NoteCount == 0 ? "No notes to judge."
            : $"{Count(report.NoteCount, "note")}, of which {report.DoubtfulCount} left out as doubtful.")
        + (report.UnsettledCount > 0 ? $" {report.UnsettledCount} more will count once they settle, within half a minute." : "");

    private static string MomentsTable(Report report) => report.Moments.Count == 0 ? "<p>Nothing stands out.</p>" : Table(
        ["", "Time", "Player", "Note", "Fault"],
        from each in report.Moments.Index()
        let note = each.Item.Note
        select $"""<tr data-from="{Number(note.OnsetSeconds, 3)}" data-to="{Number(note.EndSeconds, 3)}" data-key="{report.KeyOf(note)}">"""
            + $"<td>{each.Index + 1}</td><td>{Clock(note.OnsetSeconds)}.{(int)(10 * note.OnsetSeconds) % 10}</td>"
            + $"<th>{Player(report.SeatOf(note))}</th><td>{Note(report.SeatOf(note).NoteName(report.KeyOf(note)))}</td>"
            + $"<td>{Number(each.Item.Amount)}{(each.Item.Fault is Fault.Sharp or Fault.Flat ? "¢" : " ms")} {each.Item.Kind}</td></tr>");

    private static string PlayersTable(Report report) => Table(
        ["Player", "Pitch", "Spread", "Entries", "Releases", "Balance", "Doubtful"],
        from player in report.Players
        select $"<tr><th>{Player(player.Seat)}</th>{Figure(player.Cents.Mean, "¢", Remarks.AudibleCents)}{Spread(player.Cents.Spread)}"
            + Timing(player.Entries, Remarks.AudibleMs) + Timing(player.Releases, Remarks.AudibleReleaseMs)
            + $"{Figure(player.BalanceDb, " dB", Remarks.AudibleDb)}<td>{player.DoubtfulNotes} of {player.Notes}</td></tr>")
        + """<p class="basis">Plus is sharp, late or loud. Entries and releases are shared ones; balance is at the microphone.</p>""";

    private static string KeysTable(PlayerReport player) => player.Keys.Count == 0 ? "" : $"""
        <div class="{Colour(player.Seat.Stream)}" data-part="{player.Seat.Stream}">
        <h3>{Player(player.Seat)}{(player.Seat.Written.Semitones == 0 ? "" : $" in {player.Seat.Written.Label}")}</h3>
        {Table(
            ["Note", "Flat · Sharp", "Mean", "Spread", "Times"],
            from row in player.Keys.Reverse()
            select $"<tr><th>{Note(player.Seat.NoteName(row.Key))}</th><td>{Plots.Bar(row.MeanCents, row.SpreadCents)}</td>"
                + $"{Figure(row.MeanCents, "¢", OutOfTuneCents)}"
                + $"{Spread(row.Count > 1 ? row.SpreadCents : double.NaN)}<td>{row.Count}</td></tr>")}
        </div>
        """;

    private static string Unnamed(Report report) => report.Unnamed.Count == 0 ? "Nowhere." :
        $"In {Count(report.Unnamed.Count, "place")}, {Number(report.Unnamed.Sum(span => span.Seconds))} s in all, "
        + "equal temperament stands in; a grey line under the printed roll shows them. The longest: "
        + string.Join(", ", report.Unnamed.OrderByDescending(span => span.Seconds).Take(LongestUnnamed).OrderBy(span => span.FromSeconds)
            .Select(span => $"{Clock(span.FromSeconds)} ({Number(span.Seconds, 1)} s)")) + ".";

    private static string Table(string[] heads, IEnumerable<string> rows) =>
        $"<table><thead><tr>{string.Concat(heads.Select(head => $"<th>{head}</th>"))}</tr></thead>"
        + $"<tbody>\n{string.Join('\n', rows)}</tbody></table>";

    private static string Figure(double value, string unit, double notable) =>
        $"<td{(Math.Abs(value) >= notable ? " class=\"out\"" : "")}>{Signed(value, unit)}</td>";

    private static string Timing((double Ms, int Count) median, double notableMs) =>
        Figure(median.Ms, " ms", median.Count >= Remarks.LeastCount ? notableMs : double.PositiveInfinity);

    private static string Spread(double cents) => $"<td>{(double.IsFinite(cents) ? $"±{Number(cents)}¢" : "–")}</td>";

    private static string ReadStyleSheet()
    {
        using var reader = new StreamReader(typeof(ReportHtml).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
