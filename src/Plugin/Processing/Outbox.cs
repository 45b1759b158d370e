namespace RealtimePitch.Plugin.Processing;

/// <summary>
/// Events on their way to the host, in order. What the host's queue cannot take waits for the next block. Nothing is ever dropped
/// here: once <see cref="IsCongested"/>, the writer may add only what ends notes, for which the rest of the room suffices.
/// </summary>
internal sealed class Outbox
{
    private const int CongestedEvents = 1024;

    private readonly Queue<(long Frame, OutputEvent Output)> waiting = new(new (long, OutputEvent)[2 * CongestedEvents]);
    private readonly long[] nextRpnFrames = new long[16];
    private long blockStartFrame;
    private long lastAddedFrame;
    private int lastSentFrame;

    // The queue has been full once, so that its pages exist: the audio thread's first write to one would wait for the system.
    public Outbox() => waiting.Clear();

    public bool IsCongested => waiting.Count >= CongestedEvents;

    /// <summary>
    /// Stamps an event with a frame of the present block. A VST 3 synth gets one value of a controller for each frame, so a part of an
    /// RPN that shares its frame with the last goes on the next, and what follows waits for it.
    /// </summary>
    public void Add(int frame, in OutputEvent output)
    {
        lastAddedFrame = Math.Max(lastAddedFrame, blockStartFrame + frame);
        if (output.IsRpn)
        {
            lastAddedFrame = Math.Max(lastAddedFrame, nextRpnFrames[output.Channel]);
            nextRpnFrames[output.Channel] = lastAddedFrame + 1;
        }

        waiting.Enqueue((lastAddedFrame, output));
    }

    public void Deliver<THost>(int blockFrames, ref THost host)
        where THost : IHostBlock, allows ref struct
    {
        while (host.TakesEvents && waiting.TryPeek(out var next) && next.Frame < blockStartFrame + blockFrames)
        {
            lastSentFrame = (int)Math.Max(next.Frame - blockStartFrame, lastSentFrame);
            if (!host.TrySend(lastSentFrame, next.Output))
            {
                return;
            }

            waiting.Dequeue();
        }
    }

    public void EndBlock(int blockFrames) => (blockStartFrame, lastSentFrame) = (blockStartFrame + blockFrames, 0);
}
