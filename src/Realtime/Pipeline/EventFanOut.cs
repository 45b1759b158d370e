using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>Takes events off the analysis thread, which may not touch a channel's lock, and deals them to every consumer.</summary>
internal sealed class EventFanOut(IEnumerable<INoteConsumer> consumers, Action<string> report)
{
    /// <summary>Waking a thread costs as much as a fifth of a hop, so pitches may wait for company.</summary>
    private const double MostPitchWaitSeconds = 0.03;

    private readonly SpscRing<NoteEvent> queue = new(8192);
    private readonly Doorbell bell = new();
    private readonly ConsumerLane[] lanes = [.. consumers.Select(consumer => new ConsumerLane(consumer, report))];
    private volatile bool isComplete;
    private volatile bool hasStopped;
    private long dueTicks = long.MaxValue;

    /// <summary>Whether a hop's events can be posted without waiting.</summary>
    public bool HasRoom => queue.Count < queue.Capacity / 8;

    public bool IsBehind => queue.Count > queue.Capacity / 8 || Array.Exists(lanes, lane => lane.IsBehind && !lane.IsBlocked);

    public bool IsBlocked => Array.Exists(lanes, lane => lane.IsBehind && lane.IsBlocked);

    public bool HasFailed => Array.Exists(lanes, lane => lane.HasFailed);

    /// <summary>Analysis thread. The reader waits for nothing, so the queue fills only if it is denied the processor for seconds.</summary>
    public void Post(in NoteEvent note)
    {
        if (lanes.Length == 0)
        {
            return;
        }

        dueTicks = note.Kind != NoteEventKind.Pitch ? 0 : Math.Min(dueTicks, Ticks.Now + Ticks.FromSeconds(MostPitchWaitSeconds));
        while (!queue.TryWrite(note) && !hasStopped)
        {
            // Waiting costs old audio, which the engine can skip. A lost note-off could not be made good.
            bell.Ring();
            Thread.Sleep(1);
        }
    }

    public void WakeIfDue()
    {
        if (Ticks.Now >= dueTicks)
        {
            Wake();
        }
    }

    public void Wake()
    {
        dueTicks = long.MaxValue;
        if (queue.Count > 0)
        {
            bell.Ring();
        }
    }

    /// <summary>Call after the last post.</summary>
    public void Complete()
    {
        isComplete = true;
        bell.Ring();
    }

    /// <summary>Returns when every consumer has finished.</summary>
    public void Run()
    {
        var threads = Array.ConvertAll(lanes, lane => Worker.Start("consumer", lane.Run));
        try
        {
            Deal();
        }
        finally
        {
            hasStopped = true;
            Array.ForEach(lanes, lane => lane.Complete());
            Array.ForEach(threads, thread => thread.Join());
        }
    }

    private void Deal()
    {
        var batch = new NoteEvent[256];
        for (bool wasComplete = false; !wasComplete;)
        {
            bell.Wait(1000);
            wasComplete = isComplete;
            while (queue.Read(batch) is > 0 and int count)
            {
                foreach (var lane in lanes)
                {
                    lane.Offer(batch.AsSpan(0, count));
                }
            }
        }
    }
}
