using RealtimePitch.Devices.Threading;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// The pipeline's inlet: keeps the sample clock, and copies the audio to the analysis and the recorder.
/// One thread at a time writes, without allocating or locking; any may complete it or read its counts.
/// </summary>
public sealed class AudioFeed
{
    private const int AnalysisQueueSeconds = 3;
    private const int RecorderQueueSeconds = 10;

    private readonly bool isRealTime;
    private readonly long lastFrame;
    private volatile bool isComplete;

    public AudioFeed(IAudioSource source, double? durationSeconds, bool isRecorded)
    {
        (SampleRateHz, Inputs, isRealTime) = (source.SampleRateHz, source.Inputs, source.IsRealTime);
        lastFrame = durationSeconds is { } seconds ? (long)Math.Round(seconds * SampleRateHz) : long.MaxValue;
        ToAnalysis = new(Inputs, AnalysisQueueSeconds * SampleRateHz);
        ToRecorder = isRecorded ? new(Inputs, RecorderQueueSeconds * SampleRateHz) : null;
    }

    public int SampleRateHz { get; }

    public int Inputs { get; }

    /// <summary>Longer writes are cut up, so that old audio can be dropped in steps of 4 ms.</summary>
    public int MaxBlockFrames => MaxBlockFramesAt(SampleRateHz);

    public AudioQueue ToAnalysis { get; }

    public AudioQueue? ToRecorder { get; }

    /// <summary>Rung whenever the analysis has something to look at.</summary>
    public Doorbell Bell { get; } = new();

    /// <summary>Whether a source that can wait should: set by the pipeline.</summary>
    public Func<bool> AreOutputsBehind { get; set; } = () => false;

    /// <summary>The clock: frames written or missed.</summary>
    public long Frames { get; private set; }

    /// <summary>Frames that found the analysis queue full.</summary>
    public long RefusedFrames { get; private set; }

    /// <summary>Frames that the device never delivered.</summary>
    public long MissedFrames { get; private set; }

    public long Xruns { get; private set; }

    /// <summary>Added to by the source's real-time thread, around all of its work.</summary>
    public long AllocatedBytes { get; set; }

    public bool IsComplete => isComplete;

    public Exception? Failure { get; private set; }

    /// <summary>Analyses within the writer's call if it can by that deadline, and says whether it has: set by the pipeline.</summary>
    internal Func<long, bool> TryAnalyse { get; set; } = _ => false;

    /// <summary>Adds whole frames.</summary>
    /// <param name="interleaved">A sample of each input in turn.</param>
    /// <param name="arrivedTicks">When the source got them.</param>
    /// <param name="laterFrames">How many more arrived with them and are yet to be written.</param>
    /// <param name="deadlineTicks">Until when this call may go on analysing them; 0 leaves that to the analysis thread.</param>
    public void Write(ReadOnlySpan<float> interleaved, long arrivedTicks, int laterFrames = 0, long deadlineTicks = 0)
    {
        while (!interleaved.IsEmpty && !isComplete)
        {
            int frames = (int)Math.Min(Math.Min(interleaved.Length / Inputs, MaxBlockFrames), lastFrame - Frames);
            var samples = interleaved[..(frames * Inputs)];
            interleaved = interleaved[samples.Length..];
            double laterSeconds = isRealTime ? (double)((interleaved.Length / Inputs) + laterFrames) / SampleRateHz : 0;
            var block = new AudioBlock(Frames, frames, arrivedTicks - Ticks.FromSeconds(laterSeconds), arrivedTicks);
            if (frames > 0)
            {
                RefusedFrames += ToAnalysis.TryWrite(block, samples) ? 0 : frames;
                ToRecorder?.TryWrite(block, samples);
            }

            Advance(frames);
        }

        if (deadlineTicks == 0 || !TryAnalyse(deadlineTicks))
        {
            Bell.Ring();
        }
    }

    /// <summary>Moves the clock over audio that the device lost.</summary>
    public void Miss(long frames)
    {
        frames = Math.Min(frames, lastFrame - Frames);
        MissedFrames += frames;
        Advance(frames);
    }

    /// <summary>Counts audio that the device lost at moments unknown.</summary>
    public void CountMissed(long frames) => MissedFrames += frames;

    public void CountXrun() => Xruns++;

    /// <summary>For a source that can wait: returns once another 50 ms can be written without any loss downstream.</summary>
    public void WaitForRoom()
    {
        while (!isComplete && (ToAnalysis.Fill > 0.125 || AreOutputsBehind()))
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>Ends the input. Later writes are ignored.</summary>
    public void Complete(Exception? failure = null)
    {
        Failure ??= isComplete ? null : failure;
        isComplete = true;
        Bell.Ring();
    }

    internal static int MaxBlockFramesAt(int sampleRateHz) => sampleRateHz / 250;

    private void Advance(long frames)
    {
        Frames += frames;
        if (Frames >= lastFrame)
        {
            Complete();
        }
    }
}
