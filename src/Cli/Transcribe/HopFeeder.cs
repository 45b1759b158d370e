using System.Diagnostics;
using RealtimePitch.Dsp;

namespace RealtimePitch.Cli.Transcribe;

/// <summary>Feeds an engine at most a hop at a time, for those who must know where each hop ends.</summary>
internal sealed class HopFeeder(PitchEngine engine, int sampleRateHz, BatchStats? stats, PortStandIn? port)
{
    private readonly int sliceSamples = (int)(sampleRateHz * PitchEngine.HopSeconds);
    private long hopTicks;

    /// <summary>What the engine allocated while it processed.</summary>
    public long AllocatedBytes { get; private set; }

    public void Process(ReadOnlySpan<float> samples, Action<ReadOnlySpan<NoteEvent>> deliver)
    {
        for (int first = 0; first < samples.Length; first += sliceSamples)
        {
            long hopsBefore = engine.HopCount, bytesBefore = GC.GetAllocatedBytesForCurrentThread();
            long startTicks = Stopwatch.GetTimestamp();
            var events = engine.Process(samples.Slice(first, Math.Min(sliceSamples, samples.Length - first)));
            long analysedTicks = Stopwatch.GetTimestamp();
            AllocatedBytes += GC.GetAllocatedBytesForCurrentThread() - bytesBefore;
            hopTicks += analysedTicks - startTicks;

            deliver(events);
            if (engine.HopCount > hopsBefore)
            {
                port?.EndHop();
                stats?.AddHop(Milliseconds(hopTicks), Milliseconds(Stopwatch.GetTimestamp() - startTicks));
                hopTicks = 0;
            }
        }
    }

    private static double Milliseconds(long ticks) => 1000.0 * ticks / Stopwatch.Frequency;
}
