namespace RealtimePitch.Dsp.Blind;

/// <summary>
/// Learns the voices' kernels. Within one chord nothing shows which partials belong together, so it keeps frames from the last several
/// seconds and takes a few of them through stepwise EM at every hop.
/// </summary>
internal sealed class KernelLearner
{
    private const int KeptFrames = 127;
    private const int HopsPerKeptFrame = 8;
    private const int FramesPerHop = 3;

    /// <summary>The counts remember about this share of the kept frames.</summary>
    private const float Memory = 0.7f;

    private readonly PeakFrame[] frames = [.. Enumerable.Range(0, KeptFrames).Select(_ => new PeakFrame())];
    private readonly Impulses impulses;
    private int voices;
    private int count;
    private int newest;
    private int cursor;
    private int hopsUntilKept;

    public KernelLearner(BlindConstraints constraints) => impulses = new(Kernels, constraints);

    public VoiceKernel[] Kernels { get; } = [.. Enumerable.Range(0, BlindDetector.MostVoices).Select(_ => new VoiceKernel())];

    public void Configure(int voiceCount)
    {
        (voices, count, newest, cursor, hopsUntilKept) = (voiceCount, 0, -1, 0, HopsPerKeptFrame);
        impulses.Configure(voices);
        foreach (var kernel in Kernels)
        {
            kernel.Reset();
        }
    }

    /// <summary>Takes a hop's frame, already explained. Silence is not offered, so a rest forgets nothing.</summary>
    public void Learn(PeakFrame frame, bool reduceWork)
    {
        if (--hopsUntilKept == 0)
        {
            (newest, count, hopsUntilKept) = ((newest + 1) % KeptFrames, Math.Min(count + 1, KeptFrames), HopsPerKeptFrame);
            frames[newest].CopyFrom(frame);
        }

        if (count == 0 || reduceWork)
        {
            return;
        }

        for (int i = 0; i < FramesPerHop; i++)
        {
            cursor = (cursor + Stride()) % count;
            bool isOldest = cursor == (newest + 1) % count;
            impulses.Explain(frames[cursor], frames[isOldest ? cursor : (cursor + count - 1) % count].Positions);
            impulses.Teach(frames[cursor]);
        }

        foreach (var kernel in Kernels.AsSpan(0, voices))
        {
            kernel.Update(1 - FramesPerHop / (FramesPerHop + Memory * count + 10));
        }
    }

    /// <summary>Moves a kernel's origin. The opposite move of its positions leaves the model as it was.</summary>
    public void Shift(int voice, int bins)
    {
        Kernels[voice].Shift(bins);
        foreach (var frame in frames.AsSpan(0, count))
        {
            frame.Positions[voice] += bins;
        }
    }

    /// <summary>Steps through the frames out of order, so that no one chord is learned by heart; 13 frames are most of a second.</summary>
    private int Stride() => count % 13 == 0 ? 11 : 13;
}
