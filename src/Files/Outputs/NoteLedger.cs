using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// Gathers each note's events into a <see cref="NoteRecord"/>. Every note-on ends up settled exactly once: where a full
/// queue lost the Settled event, the values that were sent stand in.
/// </summary>
/// <param name="onSettled">Gets each settled note, and each that hindsight adds.</param>
/// <param name="keepsContours">Whether the records get their pitches over time.</param>
public sealed class NoteLedger(Action<NoteRecord>? onSettled = null, bool keepsContours = false)
{
    /// <summary>No event describes a moment longer than this before its note's note-on was sent.</summary>
    public const double MaxLookBackSeconds = 3;

    /// <summary>The engine settles a note within 30 s of its note-off.</summary>
    private const double MaxSettlingSeconds = 35;

    /// <summary>The notes not yet settled, in the order of their note-ons.</summary>
    private readonly List<NoteRecord> open = [];

    /// <summary>How much audio the engine has heard, as far as its events tell.</summary>
    public double NowSeconds { get; private set; }

    /// <summary>The notes not yet settled, valid until the next event.</summary>
    public ReadOnlySpan<NoteRecord> Unsettled => CollectionsMarshal.AsSpan(open);

    /// <summary>No note that settles from now on has an earlier onset.</summary>
    public double SettledUntilSeconds => (open.Count > 0 ? open[0].On.SentSeconds : NowSeconds) - MaxLookBackSeconds;

    /// <summary>If set, a record is used again once it has settled, unless someone holds it.</summary>
    internal NotePool? Pool { get; init; }

    /// <summary>Takes an event and returns its note, or null if it had no note-on or that was never seen.</summary>
    public NoteRecord? Add(in NoteEvent report)
    {
        NowSeconds = Math.Max(NowSeconds, report.SentSeconds);
        if (report.Kind == NoteEventKind.On)
        {
            while (open.Count > 0 && open[0].OffSentSeconds < NowSeconds - MaxSettlingSeconds)
            {
                Settle(open[0]);
            }

            open.Add(Begin(report));
            return open[^1];
        }

        if (report.Kind == NoteEventKind.Unsent)
        {
            Settle(Begin(report));
            return null;
        }

        var note = Find(report.NoteId);
        if (note is not null && report.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch && keepsContours)
        {
            note.Contour.Add(new ContourPoint(report.TimeSeconds, report.Pitch, report.LevelDb));
        }
        else if (note is not null && report.Kind == NoteEventKind.Off)
        {
            note.OffSentSeconds = report.SentSeconds;
            note.Estimate = note.Estimate with { EndSeconds = report.TimeSeconds };
        }
        else if (note is not null && report.Kind == NoteEventKind.Settled)
        {
            note.Estimate = report;
            Settle(note);
        }

        return note;
    }

    public void SettleAll()
    {
        while (open.Count > 0)
        {
            Settle(open[0]);
        }
    }

    internal void Reserve()
    {
        Pool?.Reserve();
        open.EnsureCapacity(NotePool.ReservedNotes);
    }

    private NoteRecord Begin(in NoteEvent on) => Pool?.Rent(on) ?? new(on);

    /// <summary>From the newest, since most events are about notes that still sound.</summary>
    private NoteRecord? Find(long noteId)
    {
        for (int i = open.Count - 1; i >= 0; i--)
        {
            if (open[i].On.NoteId == noteId)
            {
                return open[i];
            }
        }

        return null;
    }

    private void Settle(NoteRecord note)
    {
        // List.Remove would allocate a comparer at its first call.
        for (int i = 0; i < open.Count; i++)
        {
            if (open[i] == note)
            {
                open.RemoveAt(i);
            }
        }

        note.IsSettled = true;
        note.OffSentSeconds = Math.Min(note.OffSentSeconds, NowSeconds);
        note.Estimate = note.Estimate with { EndSeconds = Math.Min(note.Estimate.EndSeconds, NowSeconds) };
        onSettled?.Invoke(note);
        note.Release();
    }
}
