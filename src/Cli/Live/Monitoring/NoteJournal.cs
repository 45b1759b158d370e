using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// The run's events, numbered, in fixed memory. It is the queue to the monitor, and what a restarted monitor learns the take from.
/// The writer never waits for a reader: the oldest events lose their pitch updates, and then go.
/// </summary>
/// <param name="recentCapacity">Events kept whole: 35 minutes of one voice, or 6 of six.</param>
/// <param name="olderCapacity">Events before those, three to a note.</param>
internal sealed class NoteJournal(int recentCapacity = 1 << 18, int olderCapacity = 1 << 16) : INoteConsumer
{
    private readonly NoteEvent[] recent = Resident<NoteEvent>(recentCapacity);
    private readonly (long Number, NoteEvent Event)[] older = Resident<(long, NoteEvent)>(olderCapacity);
    private readonly Lock guard = new();
    private long olderCount;
    private volatile bool isFinished;

    public long Count { get; private set; }

    public bool IsFinished => isFinished;

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        lock (guard)
        {
            foreach (ref readonly var note in events)
            {
                ref var slot = ref recent[Count % recent.Length];
                if (Count >= recent.Length && slot.Kind is not (NoteEventKind.Pitch or NoteEventKind.PastPitch))
                {
                    older[olderCount++ % older.Length] = (Count - recent.Length, slot);
                }

                slot = note;
                Count++;
            }
        }
    }

    public void Finish() => isFinished = true;

    /// <summary>Copies what is left of the events from the cursor's number on, as many as fit, and moves the cursor past them.</summary>
    public int Read(ref long cursor, Span<NoteEvent> destination)
    {
        lock (guard)
        {
            int count = 0;
            for (long index = FirstOlderFrom(cursor); index < olderCount && count < destination.Length; index++)
            {
                (cursor, destination[count++]) = older[index % older.Length];
                cursor++;
            }

            while (count < destination.Length && (cursor = Math.Max(cursor, Count - recent.Length)) < Count)
            {
                destination[count++] = recent[cursor++ % recent.Length];
            }

            return count;
        }
    }

    /// <summary>Touches every page now, so that the run's memory does not grow.</summary>
    private static T[] Resident<T>(int length)
    {
        var slots = new T[length];
        Array.Clear(slots);
        return slots;
    }

    private long FirstOlderFrom(long number)
    {
        var (low, high) = (Math.Max(0, olderCount - older.Length), olderCount);
        while (low < high)
        {
            long middle = (low + high) / 2;
            (low, high) = older[middle % older.Length].Number < number ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
