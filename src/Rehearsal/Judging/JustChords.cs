using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

/// <summary>Names the chords, and judges their notes against pure intervals over the root as it was played.</summary>
internal sealed class JustChords
{
    /// <summary>Unnamed stretches nearer than this are told as one.</summary>
    private const double JoinSeconds = 0.25;

    /// <summary>Each chord's frequency ratios over its root. A dominant's seventh is two pure fourths.</summary>
    private static readonly double[][] Ratios =
    [
        [1, 3.0 / 2], [1, 5.0 / 4], [1, 6.0 / 5], [1, 5.0 / 4, 3.0 / 2], [1, 6.0 / 5, 3.0 / 2],
        [1, 5.0 / 4, 16.0 / 9], [1, 5.0 / 4, 3.0 / 2, 16.0 / 9], [1, 6.0 / 5, 3.0 / 2, 9.0 / 5], [1, 5.0 / 4, 3.0 / 2, 15.0 / 8],
    ];

    /// <summary>By their pitch classes, as bits.</summary>
    private static readonly Dictionary<int, Chord> Chords = (
        from ratios in Ratios
        from root in Enumerable.Range(0, 12)
        select new Chord(root, ratios.Select(ratio => 12 * Math.Log2(ratio)).ToDictionary(
            semitones => (root + (int)Math.Round(semitones)) % 12, semitones => 100 * (semitones - Math.Round(semitones)))))
        .ToDictionary(chord => Bits(chord.PureCents.Keys));

    private readonly Dictionary<HeardNote, (double Sum, double Seconds)> judged = [];

    /// <summary>Takes notes in the order of their onsets. One whose player is in doubt still belongs to its chord.</summary>
    public JustChords(IReadOnlyList<HeardNote> notes, GroupTuning tuning)
    {
        foreach (var (span, sounding) in Sonority.Of(notes))
        {
            int[] classes = Array.ConvertAll(sounding, note => (tuning.KeyOf(note) % 12 + 12) % 12);
            if (Chords.TryGetValue(Bits(classes), out var chord))
            {
                double[] cents = [.. sounding.Select((note, i) => tuning.CentsOf(note) - chord.PureCents[classes[i]])];
                double rootCents = RootCents(chord, classes, cents);
                foreach (var (note, own) in sounding.Zip(cents))
                {
                    var (sum, seconds) = judged.GetValueOrDefault(note);
                    judged[note] = (sum + (own - rootCents) * span.Seconds, seconds + span.Seconds);
                }
            }
            else if (Unnamed is [.., var last] && span.FromSeconds - last.ToSeconds < JoinSeconds)
            {
                Unnamed[^1] = last with { ToSeconds = span.ToSeconds };
            }
            else
            {
                Unnamed.Add(span);
            }
        }
    }

    /// <summary>Where notes sound that make no chord of the table.</summary>
    public List<TimeRange> Unnamed { get; } = [];

    /// <summary>Null for a note that is in no named chord.</summary>
    public double? CentsOf(HeardNote note) => judged.TryGetValue(note, out var total) ? total.Sum / total.Seconds : null;

    private static int Bits(IEnumerable<int> pitchClasses) => pitchClasses.Aggregate(0, (bits, each) => bits | 1 << each);

    /// <summary>A root that lies beyond all the chord's other notes is the one that is out, and they are not blamed for it.</summary>
    private static double RootCents(Chord chord, int[] classes, double[] cents)
    {
        var isRoot = cents.Index().ToLookup(each => classes[each.Index] == chord.Root, each => each.Item);
        double[] others = [.. isRoot[false]];
        double played = chord.PureCents.Count > 2 ? isRoot[true].MinBy(root => Math.Abs(root - others.Median())) : isRoot[true].Median();
        return chord.PureCents.Count > 2 ? Math.Clamp(played, others.Min(), others.Max()) : played;
    }

    /// <summary>A root, and how far each of the chord's pitch classes lies from equal temperament when it is pure.</summary>
    private sealed record Chord(int Root, Dictionary<int, double> PureCents);
}
