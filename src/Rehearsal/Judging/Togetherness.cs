using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

/// <summary>A note's beginning or end.</summary>
internal readonly record struct Edge(HeardNote Note, double Seconds);

/// <summary>
/// Finds the edges that players meant to share, without a score: the nearest are joined first, one for each player.
/// Each player's usual lag is then taken out and they are joined again, so that one who always drags is not cut off by the window.
/// </summary>
internal sealed class Togetherness
{
    private const int Rounds = 8;

    /// <summary>Edges further apart than this share of the shortest of their notes are on different beats.</summary>
    private const double WidestShare = 0.6;
    private const double AlwaysSharedSeconds = 0.08;
    private const double WidestEntrySeconds = 0.2;
    private const double WidestReleaseSeconds = 0.4;

    /// <summary>A note ends in a release if its player then rests for this long.</summary>
    private const double RestSeconds = 0.15;

    /// <summary>One player's edges within this are one: those of a chord.</summary>
    private const double ChordSeconds = 0.06;

    private readonly ILookup<int, (double Ms, double Weight)> distances;

    private Togetherness(IEnumerable<Edge> all, double widestSeconds)
    {
        Edge[] edges =
            [.. all.OrderBy(edge => edge.Seconds).GroupBy(edge => edge.Note.Stream).SelectMany(own => OneForEachChord([.. own]))];
        Dictionary<int, double> lags = [];
        for (int round = 0; round < Rounds; round++)
        {
            Shared = Join(edges, lags, widestSeconds);
            var medians = Distances(Shared, lags).ToDictionary(player => player.Key, player => player.Median() / 1000);
            double common = medians.Values.Mean();
            lags = medians.ToDictionary(player => player.Key, player => player.Value - common);
        }

        distances = Distances(Shared, lags);
    }

    /// <summary>Each of two players or more.</summary>
    public List<Edge[]> Shared { get; } = [];

    public static Togetherness OfEntries(IEnumerable<HeardNote> notes) =>
        new(notes.Where(note => !note.IsSlurred).Select(note => new Edge(note, note.OnsetSeconds)), WidestEntrySeconds);

    /// <summary>Takes all notes in the order of their onsets, since a doubtful one still fills a rest.</summary>
    public static Togetherness OfReleases(IEnumerable<HeardNote> notes) => new(
        from player in notes.GroupBy(note => note.Stream)
        from pair in player.Zip(player.Skip(1).Select(next => next.OnsetSeconds).Append(double.PositiveInfinity))
        where pair.First.Trust > 0 && pair.Second - pair.First.EndSeconds >= RestSeconds
        select new Edge(pair.First, pair.First.EndSeconds),
        WidestReleaseSeconds);

    /// <summary>From the whole group's mean, in which a player who is silent counts with their usual lag. Late is positive.</summary>
    public (double Ms, int Count) MedianOf(int stream) => (distances[stream].Median(), distances[stream].Count());

    private static IEnumerable<Edge> OneForEachChord(Edge[] edges) =>
        edges.Where((edge, i) => i == 0 || edge.Seconds - edges[i - 1].Seconds > ChordSeconds);

    private static double Expected(Edge edge, Dictionary<int, double> lags) => edge.Seconds - lags.GetValueOrDefault(edge.Note.Stream);

    private static ILookup<int, (double, double)> Distances(List<Edge[]> shared, Dictionary<int, double> lags) => (
        from edges in shared
        let mean = edges.Mean(edge => Expected(edge, lags), edge => edge.Note.Trust)
        from edge in edges
        select (edge.Note, Ms: 1000 * (edge.Seconds - mean))).ToLookup(each => each.Note.Stream, each => (each.Ms, each.Note.TimeWeight));

    private static List<Edge[]> Join(Edge[] unsorted, Dictionary<int, double> lags, double widestSeconds)
    {
        Edge[] edges = [.. unsorted.OrderBy(edge => Expected(edge, lags))];
        double[] times = Array.ConvertAll(edges, edge => Expected(edge, lags));

        // A group is a run of neighbours, and each of its two ends knows the other.
        int[] otherEnd = [.. Enumerable.Range(0, edges.Length)];
        foreach (int left in otherEnd.SkipLast(1).OrderBy(i => times[i + 1] - times[i]).ToArray())
        {
            var (first, last) = (otherEnd[left], otherEnd[left + 1]);
            var group = new ArraySegment<Edge>(edges, first, last - first + 1);
            double allowed = Math.Clamp(WidestShare * group.Min(edge => edge.Note.Seconds), AlwaysSharedSeconds, widestSeconds);
            if (times[last] - times[first] <= allowed && group.DistinctBy(edge => edge.Note.Stream).Count() == group.Count)
            {
                (otherEnd[first], otherEnd[last]) = (last, first);
            }
        }

        List<Edge[]> shared = [];
        for (int first = 0; first < edges.Length; first = otherEnd[first] + 1)
        {
            if (otherEnd[first] > first)
            {
                shared.Add(edges[first..(otherEnd[first] + 1)]);
            }
        }

        return shared;
    }
}
