using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi.Files;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>The latest notes with their bends, for MIDI files. Past either limit, the oldest go.</summary>
internal sealed class RecentNotes
{
    private const int MaxNotes = 100_000;

    /// <summary>An hour and a half of five voices.</summary>
    private const int MaxPoints = 3_400_000;

    /// <summary>Ten minutes; a longer note bends no further.</summary>
    private const int MaxPointsOfANote = 75_000;

    private readonly NoteLedger ledger;
    private readonly Queue<(NoteRecord Note, ContourPoint[] Contour)> settled = new();
    private readonly Dictionary<NoteRecord, List<ContourPoint>> contours = [];
    private long pointCount;

    public RecentNotes() => ledger = new(Keep);

    public void Add(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var report in events)
        {
            if (ledger.Add(report) is { } note && report.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch)
            {
                var contour = contours.GetValueOrDefault(note) ?? (contours[note] = []);
                if (contour.Count < MaxPointsOfANote)
                {
                    contour.Add(new(report.TimeSeconds, report.Pitch, report.LevelDb));
                }
            }
        }
    }

    public void Finish() => ledger.SettleAll();

    /// <summary>Copies a span's notes, unsettled ones as they were sent. The slow part is returned, to run outside any lock.</summary>
    public Func<MidiFileOptions, Excerpt> Snapshot(TimeRange span)
    {
        double endSeconds = Math.Min(span.ToSeconds, ledger.NowSeconds);
        var unsettled = ledger.Unsettled.ToArray()
            .Select(note => (Note: note.AsOf(endSeconds), Contour: contours.GetValueOrDefault(note)?.ToArray() ?? []));
        var wanted = settled.Concat(unsettled)
            .Where(each => each.Note.Estimate.EndSeconds > span.FromSeconds && each.Note.Estimate.TimeSeconds < endSeconds).ToList();
        return options => Excerpt.Of(wanted.Select(each => each.Note.AsOf(endSeconds, each.Contour)), span.FromSeconds, options);
    }

    private void Keep(NoteRecord note)
    {
        ContourPoint[] contour = contours.Remove(note, out var points) ? [.. points] : [];
        settled.Enqueue((note, contour));
        pointCount += contour.Length;
        while (settled.Count > MaxNotes || pointCount > MaxPoints)
        {
            pointCount -= settled.Dequeue().Contour.Length;
        }
    }
}
