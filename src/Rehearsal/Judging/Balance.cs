using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

internal static class Balance
{
    /// <summary>For each stream, its level over the mean of all that sound with it, averaged over the time that it is not alone.</summary>
    public static Dictionary<int, double> LevelsDb(IReadOnlyList<HeardNote> notes)
    {
        Dictionary<int, (double Sum, double Seconds)> totals = [];
        foreach (var (span, sounding) in Sonority.Of(notes))
        {
            var levels = sounding.GroupBy(note => note.Stream).ToDictionary(
                player => player.Key, player => 10 * Math.Log10(player.Sum(note => Math.Pow(10, note.LevelDb / 10))));
            double meanDb = levels.Values.Average();
            foreach (var (stream, levelDb) in levels.Count > 1 ? levels : [])
            {
                var (sum, seconds) = totals.GetValueOrDefault(stream);
                totals[stream] = (sum + (levelDb - meanDb) * span.Seconds, seconds + span.Seconds);
            }
        }

        return totals.ToDictionary(total => total.Key, total => total.Value.Sum / total.Value.Seconds);
    }
}
