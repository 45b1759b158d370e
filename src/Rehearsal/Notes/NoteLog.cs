using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Rehearsal.Notes;

/// <summary>
/// Events in, whole notes out. Taking events allocates nothing, so that the process that plays can keep a log.
/// One thread at a time may use it.
/// </summary>
public sealed class NoteLog
{
    /// <summary>Seven hours at ten notes a second. Past it the oldest are overwritten.</summary>
    public const int MaxNotes = 250_000;

    /// <summary>Past this many, the oldest is taken as it was sent.</summary>
    private const int MaxUnsettled = 1024;

    /// <summary>The engine settles a note within 30 s of its end, so the event was lost.</summary>
    private const double MaxSettlingSeconds = 35;

    /// <summary>A slurred note is known to have moved about this long after it did.</summary>
    private const double MoveLagSeconds = 0.12;

    /// <summary>A first key that is left sooner than this was a scoop into the note.</summary>
    private const double ScoopSeconds = 0.15;

    private readonly HeardNote[] settled = new HeardNote[MaxNotes];
    private readonly Stack<NoteTrace> spare = new(Enumerable.Range(0, MaxUnsettled).Select(_ => new NoteTrace()));
    private readonly List<NoteTrace> open = new(MaxUnsettled);
    private double nowSeconds;

    /// <summary>With those that have been overwritten.</summary>
    public long SettledCount { get; private set; }

    public void Add(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var report in events)
        {
            nowSeconds = Math.Max(nowSeconds, report.SentSeconds);
            if (report.Kind == NoteEventKind.On)
            {
                Begin(report, report.TimeSeconds, isSlurred: false);
            }
            else if (report.Kind != NoteEventKind.Unsent && LatestOf(report.NoteId) is { } trace)
            {
                Follow(trace, report);
            }
        }
    }

    /// <summary>At the end: notes that were never settled are taken as they were sent.</summary>
    public void Finish()
    {
        while (open.Count > 0)
        {
            Settle(0, open[0].First);
        }
    }

    /// <summary>
    /// Copies what a report on the notes that begin in a span needs; the span is narrowed to the time that the log covers.
    /// The slow part is returned, to run outside any lock.
    /// </summary>
    public Func<SettingValues, Report> Snapshot(TimeRange span, bool takesUnsettled = false)
    {
        bool Begins(HeardNote note) => note.OnsetSeconds >= span.FromSeconds && note.OnsetSeconds < span.ToSeconds;
        var (notes, unsettled) = (SettledAfter(0).FindAll(Begins), Unsettled().FindAll(Begins));
        double fromSeconds = Math.Max(span.FromSeconds, SettledCount > MaxNotes ? settled[SettledCount % MaxNotes].OnsetSeconds : 0);
        double endSeconds = notes.Concat(unsettled).Select(note => note.EndSeconds).Append(fromSeconds).Max();
        var covered = new TimeRange(fromSeconds, Math.Max(fromSeconds, Math.Min(span.ToSeconds, endSeconds)));
        return settings => takesUnsettled
            ? new(notes.Concat(unsettled), covered, settings)
            : new(notes, covered, settings) { UnsettledCount = unsettled.Count };
    }

    /// <summary>In the order in which they settled, after the first so many.</summary>
    public List<HeardNote> SettledAfter(long count)
    {
        long first = Math.Clamp(count, Math.Max(0, SettledCount - MaxNotes), SettledCount);
        return [.. Enumerable.Range(0, (int)(SettledCount - first)).Select(i => settled[(first + i) % MaxNotes])];
    }

    /// <summary>Those that still sound, or may yet go to another player.</summary>
    public List<HeardNote> Unsettled() => [.. open.Select(trace => trace.ToNote(trace.First, nowSeconds))];

    private void Begin(in NoteEvent first, double onsetSeconds, bool isSlurred)
    {
        while (open.Count > 0 && (spare.Count == 0 || open[0].EndSeconds < nowSeconds - MaxSettlingSeconds && !Sounds(open[0])))
        {
            Settle(0, open[0].First);
        }

        open.Add(spare.Pop());
        open[^1].Begin(first, onsetSeconds, isSlurred);
    }

    private bool Sounds(NoteTrace trace) => LatestOf(trace.First.NoteId)!.EndSeconds >= nowSeconds - MaxSettlingSeconds;

    private void Follow(NoteTrace trace, in NoteEvent report)
    {
        if (report.Kind == NoteEventKind.Settled)
        {
            trace.EndSeconds = Math.Max(report.EndSeconds, trace.OnsetSeconds);
            SettleEveryKey(report);
        }
        else if (report.Kind == NoteEventKind.Off)
        {
            trace.EndSeconds = report.TimeSeconds;
        }
        else if (report.KeyShift == trace.First.KeyShift)
        {
            trace.Add(report);
        }
        else if (report.TimeSeconds - MoveLagSeconds is var movedSeconds && movedSeconds < trace.OnsetSeconds + ScoopSeconds)
        {
            trace.Begin(report, trace.OnsetSeconds, trace.IsSlurred);
        }
        else
        {
            trace.EndSeconds = movedSeconds;
            Begin(report, movedSeconds, isSlurred: true);
        }
    }

    private void SettleEveryKey(in NoteEvent report)
    {
        for (int i = open.Count - 1; i >= 0; i--)
        {
            if (open[i].First.NoteId == report.NoteId)
            {
                open[i].OnsetSeconds = open[i].IsSlurred ? open[i].OnsetSeconds : Math.Min(report.TimeSeconds, open[i].EndSeconds);
                Settle(i, report);
            }
        }
    }

    private void Settle(int index, in NoteEvent verdict)
    {
        if (open[index].ToNote(verdict, nowSeconds) is var note && float.IsFinite(note.Pitch))
        {
            settled[SettledCount++ % MaxNotes] = note;
        }

        spare.Push(open[index]);
        open.RemoveAt(index);
    }

    /// <summary>From the newest, since most events are about notes that still sound.</summary>
    private NoteTrace? LatestOf(long noteId)
    {
        for (int i = open.Count - 1; i >= 0; i--)
        {
            if (open[i].First.NoteId == noteId)
            {
                return open[i];
            }
        }

        return null;
    }
}
