using RealtimePitch.Dsp;

namespace RealtimePitch.Plugin.Processing;

/// <summary>A prepared engine, with the rate that it is prepared for.</summary>
internal sealed record PooledEngine(PitchEngine Engine, int SampleRateHz);

/// <summary>
/// Engines are large, so those of removed instances are used again: memory follows the most instances at once, and leaves no
/// garbage to collect. Not for an audio thread.
/// </summary>
internal static class EnginePool
{
    /// <summary>The most samples that an engine takes in one call: a hop at the highest rate.</summary>
    public const int BlockFrames = (int)((PitchEngine.MaxSampleRateHz * PitchEngine.HopSeconds) + 0.5);

    private static readonly List<PooledEngine> Idle = [];

    /// <exception cref="ArgumentException">The engine cannot take the rate.</exception>
    public static PooledEngine Rent(int sampleRateHz)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleRateHz, PitchEngine.MinSampleRateHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleRateHz, PitchEngine.MaxSampleRateHz);
        PooledEngine? idle;
        lock (Idle)
        {
            idle = Idle.FindLast(pooled => pooled.SampleRateHz == sampleRateHz) ?? Idle.LastOrDefault();
            Idle.Remove(idle!);
        }

        if (idle?.SampleRateHz == sampleRateHz)
        {
            return idle;
        }

        var engine = idle?.Engine ?? new PitchEngine { ReportsUnsent = true };
        engine.Prepare(sampleRateHz, BlockFrames, new());
        return new(engine, sampleRateHz);
    }

    public static void Return(PooledEngine engine)
    {
        lock (Idle)
        {
            Idle.Add(engine);
        }
    }
}
