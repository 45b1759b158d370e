namespace RealtimePitch.Realtime.Pipeline;

/// <summary>A copy of the input, its channels added up, for one reading thread. What does not fit in four seconds is left out.</summary>
public sealed class AudioTap(int sampleRateHz)
{
    private readonly AudioQueue queue = new(1, 4 * sampleRateHz);
    private readonly float[] mono = new float[AudioFeed.MaxBlockFramesAt(sampleRateHz)];

    public int MaxBlockFrames => mono.Length;

    /// <summary>Reads the oldest block, and returns its length; 0 if there is none.</summary>
    public int Read(Span<float> destination, out long firstFrame)
    {
        bool hasBlock = queue.TryRead(out var block, destination);
        firstFrame = block.FirstFrame;
        return hasBlock ? block.Frames : 0;
    }

    /// <summary>The analysis thread.</summary>
    internal void Write(in AudioBlock block, ReadOnlySpan<float> interleaved, int inputs)
    {
        for (int frame = 0; frame < block.Frames; frame++)
        {
            mono[frame] = 0;
            foreach (float sample in interleaved.Slice(frame * inputs, inputs))
            {
                mono[frame] += sample;
            }
        }

        queue.TryWrite(block, mono.AsSpan(0, block.Frames));
    }
}
