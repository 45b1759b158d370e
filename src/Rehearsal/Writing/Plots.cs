using System.Text;
using RealtimePitch.Rehearsal.Notes;
using static RealtimePitch.Rehearsal.Writing.Wording;

namespace RealtimePitch.Rehearsal.Writing;

/// <summary>The report's pictures, as SVG that the style sheet colours. Their size hardly grows with the length of the music.</summary>
internal static class Plots
{
    private const int Width = 1440;
    private const int Left = 90;
    private const int AxisHeight = 36;
    private const int KeyHeight = 4;
    private const int MarginKeys = 9;
    private const double LeastLineSeconds = 60;
    private const int MostLines = 4;

    private static readonly int[] TickSeconds = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];

    /// <summary>The group's tuning over time, in cents from the reference.</summary>
    public static string Drift(Report report)
    {
        const int Height = 200;
        (double Seconds, double Cents)[] points =
            [.. report.Drift.Select(point => (point.Seconds, 1200 * Math.Log2(point.Hz / report.ReferenceHz)))];
        double top = 10 * Math.Ceiling(Math.Max(0, points.Max(point => point.Cents)) / 10 + 0.3);
        double bottom = 10 * Math.Floor(Math.Min(0, points.Min(point => point.Cents)) / 10 - 0.3);
        int Y(double cents) => (int)Math.Round(14 + (Height - 14) * (top - cents) / (top - bottom));

        var svg = Begin("The group’s tuning over time", Height, report.Span);
        foreach (double cents in (double[])[top, 0, bottom])
        {
            svg.Append(Rule(Y(cents), Signed(cents, "¢"), cents == 0 ? "zero" : "rule"));
        }

        var line = points.Select(point => (X: X(point.Seconds, report.Span), Y: Y(point.Cents))).DistinctBy(point => point.X);
        return $"""{svg}<polyline class="curve" points="{string.Join(' ', line.Select(point => $"{point.X},{point.Y}"))}"/></svg>""";
    }

    /// <summary>All the notes, on a few lines like a score's systems, with the moments numbered.</summary>
    public static string Roll(Report report)
    {
        int lines = (int)Math.Clamp(Math.Round(report.Span.Seconds / LeastLineSeconds), 1, MostLines);
        var (from, seconds) = (report.Span.FromSeconds, report.Span.Seconds / lines);
        var keys = (report.Notes.Min(report.KeyOf) - 2, report.Notes.Max(report.KeyOf) + MarginKeys);
        return string.Concat(Enumerable.Range(0, lines).Select(i => Line(report, new(from + i * seconds, from + (i + 1) * seconds), keys)));
    }

    /// <summary>From 50 cents flat to 50 sharp: a mark at the mean, in a band of the spread to either side.</summary>
    public static string Bar(double cents, double spreadCents)
    {
        static string At(double cents) => Number(Math.Clamp(50 + cents, 1, 99));
        return """<svg class="bar" viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">"""
            + """<path class="scale" d="M0 5h100M50 0v10"/>"""
            + $"""<path class="band" d="M{At(cents - spreadCents)} 5H{At(cents + spreadCents)}"/>"""
            + $"""<path class="mark" d="M{At(cents)} 1v8"/></svg>""";
    }

    private static string Line(Report report, TimeRange span, (int Lowest, int Highest) keys)
    {
        int Y(int key) => (keys.Highest - key) * KeyHeight;
        var svg = Begin($"The notes from {Clock(span.FromSeconds)} to {Clock(span.ToSeconds)}", Y(keys.Lowest), span);
        for (int key = keys.Highest - 3; key >= keys.Lowest; key--)
        {
            svg.Append(key % 12 == 0 ? Rule(Y(key), Seat.Spell(key), "rule") : "");
        }

        var unnamed = report.Unnamed.Where(each => each.ToSeconds > span.FromSeconds && each.FromSeconds < span.ToSeconds);
        svg.Append(Strokes("unnamed", unnamed.Select(each => (each, Y(keys.Lowest))), span));
        foreach (var player in report.Notes.Where(note => span.Touches(note)).GroupBy(note => note.Stream))
        {
            var notes = player.Select(note => (new TimeRange(note.OnsetSeconds, note.EndSeconds), Y(report.KeyOf(note))));
            svg.Append(Strokes($"notes {Colour(player.Key)}", notes, span));
        }

        foreach (var (index, note) in report.Moments.Select(moment => moment.Note).Index().Where(each => span.Touches(each.Item)))
        {
            var (x, y) = (X((note.OnsetSeconds + note.EndSeconds) / 2, span), Y(report.KeyOf(note)));
            svg.Append(FormattableString.Invariant(
                $"""<g class="pin"><path d="M{x} {y}v-10"/><circle cx="{x}" cy="{y - 22}" r="13"/>"""));
            svg.Append(FormattableString.Invariant($"""<text x="{x}" y="{y - 16}">{index + 1}</text></g>"""));
        }

        return $"{svg}</svg>";
    }

    private static string Strokes(string kind, IEnumerable<(TimeRange Time, int Y)> all, TimeRange span)
    {
        var strokes = from each in all
                      let x = X(each.Time.FromSeconds, span)
                      select $"M{x} {each.Y}h{Math.Max(1, X(each.Time.ToSeconds, span) - x - 1)}";
        return $"""<path class="{kind}" d="{string.Concat(strokes.Distinct())}"/>""";
    }

    private static int X(double seconds, TimeRange span) =>
        Left + (int)Math.Round((Width - Left - 30) * Math.Clamp((seconds - span.FromSeconds) / Math.Max(span.Seconds, 0.001), 0, 1));

    private static string Rule(int y, string label, string kind) =>
        $"""<path class="{kind}" d="M{Left} {y}H{Width - 30}"/><text class="side" x="{Left - 12}" y="{y + 7}">{label}</text>""";

    /// <summary>The opening tag and the axis of time.</summary>
    private static StringBuilder Begin(string label, int height, TimeRange span)
    {
        var svg = new StringBuilder($"""<svg class="plot" viewBox="0 0 {Width} {height + AxisHeight}" role="img" aria-label="{label}">""");
        double step = TickSeconds.FirstOrDefault(seconds => span.Seconds / seconds <= 10, 3600 * (int)Math.Ceiling(span.Seconds / 36_000));
        for (double seconds = step * Math.Ceiling(span.FromSeconds / step); seconds <= span.ToSeconds; seconds += step)
        {
            int x = X(seconds, span);
            svg.Append(FormattableString.Invariant(
                $"""<path class="rule" d="M{x} 8V{height + 6}"/><text x="{x}" y="{height + 28}">{Clock(seconds)}</text>"""));
        }

        return svg;
    }
}
