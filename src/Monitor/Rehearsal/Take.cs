using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;
using RealtimePitch.Rehearsal;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Music to look back on: this run's, or a recording's. Any thread may call; the lock is held only for copying.</summary>
internal sealed class Take(string title)
{
    private const int MaxSeatings = 1000;

    private readonly Lock guard = new();
    private readonly NoteLog log = new();
    private readonly RecentNotes recent = new();

    /// <summary>Line-ups that are over, oldest first. Under each, a stream was another player than it is now.</summary>
    private readonly List<(double UntilSeconds, SettingValues Settings)> seatings = [];

    public string Title => title;

    /// <summary>Null while none is kept.</summary>
    public KeptAudio? Audio { get; set; }

    public void Hear(ReadOnlySpan<NoteEvent> events)
    {
        lock (guard)
        {
            log.Add(events);
            recent.Add(events);
        }
    }

    public void Finish()
    {
        lock (guard)
        {
            log.Finish();
            recent.Finish();
        }
    }

    public void EndSeating(double seconds, SettingValues settings)
    {
        lock (guard)
        {
            seatings.Add((seconds, settings));
            seatings.RemoveRange(0, Math.Max(0, seatings.Count - MaxSeatings));
        }
    }

    /// <summary>A span with several line-ups is cut to its last, so that two players are never taken for one.</summary>
    public Report Report(TimeRange span, SettingValues now, bool takesUnsettled = false)
    {
        Func<SettingValues, Report> report;
        lock (guard)
        {
            int last = seatings.FindIndex(seating => seating.UntilSeconds >= span.ToSeconds);
            var then = last < 0 ? now : seatings[last].Settings;
            double fromSeconds = seatings.Take(last < 0 ? seatings.Count : last).LastOrDefault().UntilSeconds;
            now = now with { Engine = then.Engine with { TuningHz = now.Engine.TuningHz }, Names = then.Names, Written = then.Written };
            report = log.Snapshot(span with { FromSeconds = Math.Max(span.FromSeconds, fromSeconds) }, takesUnsettled);
        }

        return report(now);
    }

    /// <summary>Notes that have not settled yet are in it as they were sent.</summary>
    public Excerpt Midi(TimeRange span, MidiFileOptions options)
    {
        Func<MidiFileOptions, Excerpt> write;
        lock (guard)
        {
            write = recent.Snapshot(span);
        }

        return write(options);
    }

    /// <summary>The settled notes after the first so many, how many have settled in all, and the rest.</summary>
    public (List<HeardNote> Settled, long Count, List<HeardNote> Unsettled) NotesAfter(long count)
    {
        lock (guard)
        {
            return (log.SettledAfter(count), log.SettledCount, log.Unsettled());
        }
    }
}
