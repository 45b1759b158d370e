using RealtimePitch.Devices;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Sources;

/// <summary>The audio callback of one open input: picks the channels and hands them to the feed, at the feed's rate.</summary>
internal sealed class Capture
{
    private const int PieceFrames = 1024;

    private readonly IAudioStream stream;
    private readonly int[] channels;
    private readonly AudioFeed feed;
    private readonly InputClock clock;
    private readonly RateConverter? converter;
    private readonly float[] chosen;

    /// <summary>Made while no other callback runs. The channels count from 1.</summary>
    public Capture(IAudioStream stream, int[] channels, AudioFeed feed, InputClock clock)
    {
        (this.stream, this.channels, this.feed, this.clock) = (stream, channels, feed, clock);
        chosen = new float[PieceFrames * channels.Length];
        converter = stream.SampleRateHz == feed.SampleRateHz
            ? null
            : new(stream.SampleRateHz, feed.SampleRateHz, channels.Length, PieceFrames);

        // Has the compiler go through the path before the driver's thread does.
        Deliver([], nowTicks: 0, hadXrun: false);
        feed.Write([], 0);
        clock.BeginStream(stream.LosesLateAudio);
    }

    public void OnAudio(Span<float> interleaved, bool hadXrun)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        Deliver(interleaved, stream.CallbackTicks, hadXrun);
        feed.AllocatedBytes += GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
    }

    private void Deliver(ReadOnlySpan<float> interleaved, long nowTicks, bool hadXrun)
    {
        int deviceChannels = stream.Channels, frames = interleaved.Length / deviceChannels;
        clock.Observe(nowTicks, (double)frames / stream.SampleRateHz, hadXrun);
        for (int frame = 0; frame < frames;)
        {
            int count = 0;
            for (; frame < frames && count < chosen.Length; frame++)
            {
                foreach (int channel in channels)
                {
                    chosen[count++] = interleaved[(frame * deviceChannels) + channel - 1];
                }
            }

            var piece = chosen.AsSpan(0, count);
            int laterFrames = (int)((long)(frames - frame) * feed.SampleRateHz / stream.SampleRateHz);
            feed.Write(converter is null ? piece : converter.Convert(piece), nowTicks, laterFrames, stream.DeadlineTicks);
        }
    }
}
