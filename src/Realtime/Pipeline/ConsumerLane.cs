using System.Threading.Channels;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// A bounded channel and a thread for one consumer, so that a slow one holds up no other. From half full, pitch updates are
/// left out; near full, whole new notes. A note that got in always gets its Off and its Settled.
/// </summary>
internal sealed class ConsumerLane(INoteConsumer consumer, Action<string> report, int capacity = 65_536)
{
    /// <summary>Seconds of the densest playing. Only a consumer that is further behind makes the lane grow, and so allocate.</summary>
    private const int UsualEvents = 4096;

    private readonly Channel<NoteEvent> channel = Stretched(capacity);
    private readonly HashSet<long> unsettledNotes = new(UsualEvents);

    // Awaiting the channel would allocate at every hop, and a collection stalls the audio callback too.
    private readonly Doorbell bell = new();
    private readonly NoteEvent[] batch = new NoteEvent[256];
    private volatile bool isComplete;
    private bool hasOverflowed;
    private long busySinceTicks;

    public bool IsBehind => channel.Reader.Count > capacity / 8;

    /// <summary>Whether the consumer has been at one batch for a second.</summary>
    public bool IsBlocked => Volatile.Read(ref busySinceTicks) is not 0 and long since && Ticks.SecondsSince(since) > 1;

    /// <summary>Whether the consumer threw or missed events.</summary>
    public bool HasFailed { get; private set; }

    public void Offer(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var note in events)
        {
            if (Admits(note))
            {
                channel.Writer.TryWrite(note);
            }
            else if (!hasOverflowed)
            {
                hasOverflowed = HasFailed = true;
                report("an output cannot keep up and is missing events; the MIDI port is not affected");
            }
        }

        bell.Ring();
    }

    public void Complete()
    {
        isComplete = true;
        bell.Ring();
    }

    public void Run()
    {
        bool isBroken = false;
        for (bool wasComplete = false; !wasComplete;)
        {
            bell.Wait(1000);
            wasComplete = isComplete;
            while (Take() is > 0 and int count)
            {
                Volatile.Write(ref busySinceTicks, Ticks.Now);
                isBroken = isBroken || !TryConsume(batch.AsSpan(0, count));
                Volatile.Write(ref busySinceTicks, 0);
            }
        }

        try
        {
            consumer.Finish();
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>A channel keeps the room that it has once needed.</summary>
    private static Channel<NoteEvent> Stretched(int capacity)
    {
        var stretched = Channel.CreateBounded<NoteEvent>(new BoundedChannelOptions(capacity) { SingleReader = true, SingleWriter = true });
        for (int i = 0; i < UsualEvents; i++)
        {
            stretched.Writer.TryWrite(default);
        }

        while (stretched.Reader.TryRead(out _))
        {
        }

        return stretched;
    }

    private bool Admits(in NoteEvent note)
    {
        int promised = channel.Reader.Count + (2 * unsettledNotes.Count);
        return note.Kind switch
        {
            NoteEventKind.On => promised + 3 <= capacity && unsettledNotes.Add(note.NoteId),
            NoteEventKind.Off => unsettledNotes.Contains(note.NoteId),
            NoteEventKind.Settled => unsettledNotes.Remove(note.NoteId),
            NoteEventKind.Unsent => promised < capacity / 2,
            _ => promised < capacity / 2 && unsettledNotes.Contains(note.NoteId),
        };
    }

    private int Take()
    {
        int count = 0;
        while (count < batch.Length && channel.Reader.TryRead(out batch[count]))
        {
            count++;
        }

        return count;
    }

    private bool TryConsume(ReadOnlySpan<NoteEvent> events)
    {
        try
        {
            consumer.Consume(events);
            return true;
        }
        catch (Exception error)
        {
            Fail(error);
            return false;
        }
    }

    private void Fail(Exception error)
    {
        HasFailed = true;
        report($"an output has failed, and the notes go on without it: {error.Message}");
    }
}
