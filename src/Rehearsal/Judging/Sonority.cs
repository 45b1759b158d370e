using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

/// <summary>A stretch in which the same notes sound.</summary>
internal sealed record Sonority(TimeRange Span, HeardNote[] Notes)
{
    /// <summary>A shorter one is the blur between two.</summary>
    private const double LeastSeconds = 0.1;

    /// <summary>Takes notes in the order of their onsets.</summary>
    public static IEnumerable<Sonority> Of(IReadOnlyList<HeardNote> notes)
    {
        double[] changes = [.. notes.SelectMany(note => new[] { note.OnsetSeconds, note.EndSeconds }).Order()];
        List<HeardNote> sounding = [];
        int next = 0;
        foreach (var (from, to) in changes.Zip(changes.Skip(1)).Where(pair => pair.Second - pair.First >= LeastSeconds))
        {
            for (; next < notes.Count && notes[next].OnsetSeconds <= from; next++)
            {
                sounding.Add(notes[next]);
            }

            sounding.RemoveAll(note => note.EndSeconds < to);
            if (sounding.Count > 0)
            {
                yield return new(new(from, to), [.. sounding]);
            }
        }
    }
}
