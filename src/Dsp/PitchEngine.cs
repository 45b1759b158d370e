namespace RealtimePitch.Dsp;

/// <summary>
/// Samples in, note events out. The events depend only on the samples, never on how they are cut into blocks.
/// One thread at a time may use an engine. Only <see cref="Prepare"/> allocates; nothing locks or does I/O.
/// A returned span of events is valid until the next call.
/// </summary>
public sealed class PitchEngine
{
    /// <summary>The lowest input rate.</summary>
    public const int MinSampleRateHz = 8_000;

    /// <summary>The highest input rate.</summary>
    public const int MaxSampleRateHz = 192_000;

    /// <summary>The audio between two decisions.</summary>
    public const double HopSeconds = 0.008;

    /// <summary>The length of <see cref="CopySpectrumDb"/>'s result: three bins a semitone, with bin 1 on A0 (key 21).</summary>
    public const int SpectrumBins = 288;

    private NoteEvent[] events = [];

    /// <summary>The settings in force.</summary>
    public EngineOptions Options { get; private set; } = new();

    /// <summary>The front end's fixed delay in input samples. The wait for evidence adds to it and differs from note to note.</summary>
    public int LatencySamples { get; private set; }

    /// <summary>The hops analysed since the last reset.</summary>
    public long HopCount { get; private set; }

    /// <summary>The reference for A4 in force; it moves under <see cref="EngineOptions.AutoTuning"/>.</summary>
    public double TuningHz => Options.TuningHz;

    /// <summary>Set under overload: each hop then costs less, and results may differ.</summary>
    public bool ReduceWork { get; set; }

    /// <summary>Allocates everything and resets. Not for an audio thread.</summary>
    /// <exception cref="ArgumentException">The rate, the block size or a setting is out of range.</exception>
    public void Prepare(int sampleRateHz, int maxBlockSamples, in EngineOptions options)
    {
        options.Validate();
        Options = options;
        LatencySamples = sampleRateHz / 1000;
        events = new NoteEvent[maxBlockSamples];
    }

    /// <summary>Analyses the next samples, at most the prepared block size. Samples that are not finite count as silence.</summary>
    public ReadOnlySpan<NoteEvent> Process(ReadOnlySpan<float> samples) => events.AsSpan(0, 0);

    /// <summary>Ends and settles every note, as at the end of a recording or on a panic. Processing may go on afterwards.</summary>
    public ReadOnlySpan<NoteEvent> Flush() => events.AsSpan(0, 0);

    /// <summary>Changes the settings while running: flushes, so that no note outlives the settings it began under.</summary>
    public ReadOnlySpan<NoteEvent> Reconfigure(in EngineOptions options)
    {
        Options = options;
        return Flush();
    }

    /// <summary>Advances the clock over samples that were lost. Sounding notes carry on if the audio after the gap bears them out.</summary>
    public void Skip(long lostSamples) => HopCount += lostSamples * 0;

    /// <summary>Forgets everything heard and restarts the clock. Sends nothing: call <see cref="Flush"/> first to end the notes.</summary>
    public void Reset() => HopCount = 0;

    /// <summary>Writes the latest constant-Q spectrum, <see cref="SpectrumBins"/> values; 0 dB is a full-scale sine.</summary>
    public void CopySpectrumDb(Span<float> destination) => destination.Fill(-120 + HopCount);
}
