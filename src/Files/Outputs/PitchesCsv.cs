using RealtimePitch.Dsp;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// A row for each sounding pitch at each hop, in time order. A point waits for its note's settled stream and extent.
/// </summary>
internal sealed class PitchesCsv : INoteConsumer
{
    /// <summary>This bounds memory under an endless note, whose older points go out with the stream that was sent.</summary>
    private const double MaxWaitSeconds = 120;

    /// <summary>Half the last digit written: a point on the note's very edge is inside it.</summary>
    private const double EdgeSeconds = 5e-5;

    private readonly Stream destination;
    private readonly NoteLedger ledger = new() { Pool = new() };
    private readonly PriorityQueue<Point, double> waiting = new();

    public PitchesCsv(Stream destination)
    {
        this.destination = destination;
        destination.Write("time,stream,hz\n"u8);
    }

    public void Reserve()
    {
        ledger.Reserve();
        const double MostWaitingHops = (MaxWaitSeconds + 2 * NoteLedger.MaxLookBackSeconds) / PitchEngine.HopSeconds;
        waiting.EnsureCapacity((int)MostWaitingHops * EngineOptions.MaxNotes);
    }

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var report in events)
        {
            if (ledger.Add(report) is { } note && report.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch)
            {
                waiting.Enqueue(new(note.Hold(), report.FrequencyHz), report.TimeSeconds);
            }

            WriteUntil(ledger.NowSeconds - NoteLedger.MaxLookBackSeconds);
        }
    }

    public void Finish()
    {
        ledger.SettleAll();
        WriteUntil(double.PositiveInfinity);
    }

    private void WriteUntil(double limitSeconds)
    {
        while (waiting.TryPeek(out var point, out double seconds)
            && seconds < limitSeconds
            && (point.Note.IsSettled || seconds < limitSeconds - MaxWaitSeconds))
        {
            waiting.Dequeue();
            var note = point.Note.Estimate;
            if (seconds >= note.TimeSeconds - EdgeSeconds && seconds <= note.EndSeconds + EdgeSeconds)
            {
                destination.Put(seconds, "F4", ","u8).Put(note.Stream, ","u8).Put(point.Hz, "F3", "\n"u8);
            }

            point.Note.Release();
        }
    }

    private readonly record struct Point(NoteRecord Note, float Hz);
}
