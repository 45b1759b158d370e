using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>An engine's events in, the MIDI file's notes out in the order of their onsets, although they settle in any order.</summary>
public sealed class EditedNotes : INoteConsumer
{
    /// <summary>Past this many notes waiting behind one that still sounds, they go ahead of it.</summary>
    private const int MaxWaitingNotes = 50_000;

    private readonly NoteLedger ledger;
    private readonly NoteWriter writer;
    private readonly PriorityQueue<NoteRecord, Turn> waiting = new(Turn.Order);

    /// <param name="options">The user's choices; those of tempo and grid are left to the caller.</param>
    /// <param name="write">Gets each note. Its contour is valid only during the call.</param>
    public EditedNotes(MidiFileOptions options, Action<WrittenNote> write)
        : this(new NoteWriter(options) { Write = write })
    {
    }

    internal EditedNotes(NoteWriter writer)
    {
        this.writer = writer;
        ledger = new(note => waiting.Enqueue(note.Hold(), new(note.Estimate.TimeSeconds, note.On.NoteId)), keepsContours: true)
        {
            Pool = new(),
        };
    }

    public void Reserve()
    {
        ledger.Reserve();
        writer.Reserve();
        waiting.EnsureCapacity(NotePool.ReservedNotes);
    }

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var report in events)
        {
            ledger.Add(report);
            WriteUntil(ledger.SettledUntilSeconds);
        }
    }

    public void Finish()
    {
        ledger.SettleAll();
        WriteUntil(double.PositiveInfinity);
        writer.Finish();
    }

    private void WriteUntil(double seconds)
    {
        while (waiting.Count > MaxWaitingNotes || (waiting.Count > 0 && waiting.Peek().Estimate.TimeSeconds < seconds))
        {
            var note = waiting.Dequeue();
            writer.Add(note);
            note.Release();
        }
    }
}
