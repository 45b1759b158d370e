using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

internal enum Fault
{
    Sharp,
    Flat,
    Early,
    Late,
}

/// <summary>A note whose pitch was judged.</summary>
internal readonly record struct TunedNote(HeardNote Note, int Key, double Cents);

/// <summary>A note worth rehearsing. The amount is in cents or milliseconds; the weight ranks it, on the scale of cents.</summary>
internal sealed record Moment(HeardNote Note, Fault Fault, double Amount, double Weight)
{
    public string Kind => Fault.ToString().ToLowerInvariant();
}

/// <summary>Chooses the faults that a listener would mind most.</summary>
internal static class Moments
{
    private const int Count = 10;
    private const double LeastCents = 10;
    private const double LeastMs = 50;

    /// <summary>An entry that is 100 ms out is ranked with a long note that is 20 cents out.</summary>
    private const double CentsPerMs = 0.2;

    /// <summary>Between only two players, a gap may well be written in the music.</summary>
    private const double PairShare = 0.5;

    /// <summary>A shorter note is less exposed, and its pitch less surely measured.</summary>
    private const double ExposedSeconds = 0.3;

    /// <summary>A habit is the player's other notes on that key, and this many at their usual lean. So much is excused.</summary>
    private const double LeanNotes = 2;
    private const double ExcusedHabit = 0.75;

    /// <summary>A player's like faults within this are one moment.</summary>
    private const double PassageSeconds = 1;

    /// <summary>In the order of time.</summary>
    public static List<Moment> Choose(IEnumerable<TunedNote> tuned, IEnumerable<Edge[]> entries)
    {
        List<Moment> chosen = [];
        foreach (var moment in OfPitch(tuned).Concat(entries.SelectMany(OfEntry)).OrderByDescending(moment => moment.Weight))
        {
            if (chosen.Count < Count && !chosen.Exists(other => AreOnePassage(other, moment)))
            {
                chosen.Add(moment);
            }
        }

        return [.. chosen.OrderBy(moment => moment.Note.OnsetSeconds)];
    }

    private static bool AreOnePassage(Moment a, Moment b) =>
        (a.Note.Stream, a.Fault) == (b.Note.Stream, b.Fault) && Math.Abs(a.Note.OnsetSeconds - b.Note.OnsetSeconds) < PassageSeconds;

    /// <summary>What a player always does is told once, in the tables. A moment ranks by how far it goes beyond that.</summary>
    private static IEnumerable<Moment> OfPitch(IEnumerable<TunedNote> tuned) =>
        from player in tuned.GroupBy(each => each.Note.Stream)
        let lean = player.Select(each => each.Cents).Median()
        from times in player.GroupBy(each => each.Key)
        let sum = times.Sum(each => each.Cents)
        let count = times.Count()
        from each in times
        let habit = (sum - each.Cents + LeanNotes * lean) / (count - 1 + LeanNotes)
        let beyond = Math.Sign(each.Cents) * (each.Cents - ExcusedHabit * habit)
        where Math.Abs(each.Cents) >= LeastCents
        let exposure = Math.Min(1, each.Note.Seconds / ExposedSeconds)
        select new Moment(each.Note, each.Cents > 0 ? Fault.Sharp : Fault.Flat, Math.Abs(each.Cents), beyond * exposure * exposure);

    /// <summary>Only the first or the last can stand out, by the gap to the next. Of two players, the later is named.</summary>
    private static IEnumerable<Moment> OfEntry(Edge[] entry)
    {
        Edge[] edges = [.. entry.OrderBy(edge => edge.Seconds)];
        Moment Against(Edge edge, Fault fault, Edge[] others) => new(
            edge.Note, fault, 1000 * Math.Abs(edge.Seconds - others.Select(other => other.Seconds).Median()),
            1000 * CentsPerMs * (others.Length > 1 ? 1 : PairShare) * others.Min(other => Math.Abs(edge.Seconds - other.Seconds)));

        Moment[] outer = edges.Length > 2
            ? [Against(edges[0], Fault.Early, edges[1..]), Against(edges[^1], Fault.Late, edges[..^1])]
            : [Against(edges[1], Fault.Late, edges[..1])];
        return outer.Where(moment => moment.Amount >= LeastMs && moment.Weight >= LeastCents / 2);
    }
}
