using static RealtimePitch.Rehearsal.Writing.Wording;

namespace RealtimePitch.Rehearsal.Writing;

/// <summary>The report in a few sentences of HTML: only what a listener could hear, and only where enough notes say so.</summary>
internal static class Remarks
{
    public const double AudibleCents = 5;
    public const double AudibleMs = 15;
    public const double AudibleReleaseMs = 40;
    public const double AudibleDb = 4;
    public const int LeastCount = 4;

    private const double AudibleDriftCents = 10;

    public static IEnumerable<string> On(Report report)
    {
        if (double.IsFinite(report.TuningHz))
        {
            double cents = 1200 * Math.Log2(report.TuningHz / report.ReferenceHz), drift = report.DriftCents;
            yield return $"The group’s A is <b>{Number(report.TuningHz, 1)} Hz</b>, "
                + $"{Signed(cents, "¢")} from {Number(report.ReferenceHz, 1)} Hz. "
                + (Math.Abs(drift) < AudibleDriftCents
                    ? "It ends where it began."
                    : $"It <b>{(drift < 0 ? "sinks" : "rises")} by {Number(Math.Abs(drift))}¢</b> from beginning to end.");
        }

        foreach (var player in report.Players)
        {
            string[] habits =
            [
                .. Habit(player.Cents.Mean, player.Keys.Sum(key => key.Count), AudibleCents, "is {0}¢ flat", "is {0}¢ sharp"),
                .. Habit(player.Entries.Ms, player.Entries.Count, AudibleMs, "leads by {0} ms", "drags by {0} ms"),
                .. Habit(player.Releases.Ms, player.Releases.Count, AudibleReleaseMs, "lets go {0} ms early", "holds on {0} ms late"),
                .. Habit(player.BalanceDb, player.Notes - player.DoubtfulNotes, AudibleDb, "is {0} dB softer", "is {0} dB louder"),
            ];
            if (habits.Length > 0)
            {
                yield return $"<b>{Text(player.Seat.Name)}</b> {string.Join(", ", habits)}.";
            }
        }
    }

    private static IEnumerable<string> Habit(double value, int count, double audible, string under, string over) =>
        count >= LeastCount && Math.Abs(value) >= audible ? [(value < 0 ? under : over).Replace("{0}", Number(Math.Abs(value)))] : [];
}
