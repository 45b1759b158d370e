using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Processing;

/// <summary>An instance's engine, all of whose reports also go into the take. One thread at a time may use it.</summary>
internal sealed class Listener(Take take)
{
    private PooledEngine? rented;
    private int framesToEarliestHopEnd;
    private bool hasHeard;

    /// <summary>0 while there is no engine.</summary>
    public int SampleRateHz => rented?.SampleRateHz ?? 0;

    /// <summary>Up to the first frame on which the hop may end; from there one at a time, until it has.</summary>
    public int FramesToHear => Math.Max(1, framesToEarliestHopEnd);

    /// <summary>Whether the last frame that was heard ended a hop.</summary>
    public bool HasEndedHop { get; private set; }

    private PitchEngine Engine => rented!.Engine;

    /// <exception cref="ArgumentException">The engine cannot take the rate.</exception>
    public void Activate(int sampleRateHz)
    {
        if (rented?.SampleRateHz != sampleRateHz)
        {
            Settle();
            Retire();
            rented = EnginePool.Rent(sampleRateHz);
        }
    }

    /// <summary>Gives the engine back, for another instance to use.</summary>
    public void Retire()
    {
        if (rented is not null)
        {
            EnginePool.Return(rented);
            rented = null;
        }
    }

    /// <summary>Makes the engine as it is at the start of a file, whatever it was doing.</summary>
    public void Restart(in EngineOptions options, int frame)
    {
        Engine.Reset();
        if (Engine.Options != options)
        {
            Engine.Reconfigure(options);
            Engine.Reset();
        }

        take.Restart((double)frame / SampleRateHz);

        // The first hop ends up to one of the engine's own samples early.
        framesToEarliestHopEnd = (int)(0.99 * PitchEngine.HopSeconds * SampleRateHz);
    }

    public ReadOnlySpan<NoteEvent> Adjust(in EngineOptions options) => Keep(Engine.Adjust(options));

    public ReadOnlySpan<NoteEvent> Hear(ReadOnlySpan<float> samples)
    {
        (long hopsBefore, hasHeard) = (Engine.HopCount, true);
        var reports = Engine.Process(samples);
        HasEndedHop = Engine.HopCount != hopsBefore;
        framesToEarliestHopEnd = HasEndedHop ? (int)(PitchEngine.HopSeconds * SampleRateHz) : framesToEarliestHopEnd - samples.Length;
        return Keep(reports);
    }

    /// <summary>Ends every note and gives the take hindsight's last word on them, as at the end of a file.</summary>
    public ReadOnlySpan<NoteEvent> Settle() => Interlocked.Exchange(ref hasHeard, false) ? Keep(Engine.Flush()) : [];

    private ReadOnlySpan<NoteEvent> Keep(ReadOnlySpan<NoteEvent> reports)
    {
        take.Add(reports);
        return reports;
    }
}
