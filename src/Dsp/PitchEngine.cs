using RealtimePitch.Dsp.Controls;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Tracking;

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

    /// <summary>The largest block that can be prepared for.</summary>
    public const int MaxBlockSamples = 65_536;

    /// <summary>The audio between two decisions.</summary>
    public const double HopSeconds = 0.008;

    /// <summary>The length of <see cref="CopySpectrumDb"/>'s result: three bins a semitone, with bin 1 on A0 (key 21).</summary>
    public const int SpectrumBins = 288;

    private readonly float[] hop = new float[Grid.HopSamples];
    private readonly EventBuffer heard = new(HopAnalyser.MostEventsPerFlush);
    private readonly ControlStage controls = new();
    private Prepared? prepared;

    /// <summary>What the analyser was last told, which trails <see cref="Options"/> while notes sound.</summary>
    private EngineOptions listening;
    private long skippedSamples;

    /// <summary>The settings in force.</summary>
    public EngineOptions Options { get; private set; } = new();

    /// <summary>The front end's fixed delay in input samples. The wait for evidence adds to it and differs from note to note.</summary>
    public int LatencySamples { get; private set; }

    /// <summary>The hops analysed since the last reset.</summary>
    public long HopCount { get; private set; }

    /// <summary>The reference for A4 in force; it moves under <see cref="EngineOptions.AutoTuning"/>.</summary>
    public double TuningHz => prepared?.Analyser.TuningHz ?? Options.TuningHz;

    /// <summary>Set under overload: each hop then costs less, and results may differ.</summary>
    public bool ReduceWork { get; set; }

    /// <summary>Set to get <see cref="NoteEventKind.Unsent"/> events too, for a file. No other event depends on it.</summary>
    public bool ReportsUnsent { get => controls.PassesUnsent; set => controls.PassesUnsent = value; }

    /// <summary>Set to get <see cref="NoteEvent.OwnCents"/> and <see cref="NoteEvent.Masking"/>. No decision depends on it.</summary>
    public bool ReadsOwnHarmonics { get; set; }

    private Prepared State => prepared ?? throw new InvalidOperationException("Call Prepare first.");

    /// <summary>Allocates everything and resets. Not for an audio thread.</summary>
    /// <exception cref="ArgumentException">The rate, the block size or a setting is out of range.</exception>
    public void Prepare(int sampleRateHz, int maxBlockSamples, in EngineOptions options)
    {
        options.Validate();
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleRateHz, MinSampleRateHz);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleRateHz, MaxSampleRateHz);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxBlockSamples, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxBlockSamples, MaxBlockSamples);
        int mostHops = (int)(maxBlockSamples / (HopSeconds * sampleRateHz)) + 2;
        var events = new EventBuffer(
            mostHops * (HopAnalyser.MostEventsPerHop + ControlStage.MostAddedEventsPerHop) + HopAnalyser.MostEventsPerFlush);
        prepared = new(sampleRateHz, maxBlockSamples, new Resampler(sampleRateHz), prepared?.Analyser ?? new HopAnalyser(), events);
        LatencySamples = (int)Math.Ceiling(prepared.Resampler.DelaySeconds * sampleRateHz);
        Options = options;
        WarmUp();
        Reset();
    }

    /// <summary>Analyses the next samples, at most the prepared block size. Samples that are not finite count as silence.</summary>
    public ReadOnlySpan<NoteEvent> Process(ReadOnlySpan<float> samples)
    {
        var state = State;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(samples.Length, state.MaxBlockSamples);
        state.Events.Clear();
        while (state.Resampler.TryFillHop(ref samples, hop))
        {
            FollowOptions();
            Analyse(Clock(), ReduceWork);
            HopCount++;
        }

        return state.Events.Events;
    }

    /// <summary>Ends and settles every note, as at the end of a recording or on a panic. Processing may go on afterwards.</summary>
    public ReadOnlySpan<NoteEvent> Flush()
    {
        State.Events.Clear();
        heard.Clear();
        State.Analyser.Flush(Clock(), heard);
        controls.Flush(heard.Events, State.Events);
        return State.Events.Events;
    }

    /// <summary>Changes the settings while running: flushes, so that no note outlives the settings it began under.</summary>
    public ReadOnlySpan<NoteEvent> Reconfigure(in EngineOptions options)
    {
        options.Validate();
        var ended = Flush();
        Options = options;
        State.Analyser.Configure(listening = Listening.For(options));
        controls.Adjust(options);
        return ended;
    }

    /// <summary>
    /// Changes the settings while the notes go on. A sounding note keeps its transposition and scale, and slides with the tuning.
    /// Only a new detector, latency, kind of sound, number of voices, polyphony or line-up makes it a <see cref="Reconfigure"/>.
    /// </summary>
    public ReadOnlySpan<NoteEvent> Adjust(in EngineOptions options)
    {
        options.Validate();
        if (!Listening.CanGoOn(Options, options))
        {
            return Reconfigure(options);
        }

        if ((options.TuningHz, options.AutoTuning) != (Options.TuningHz, Options.AutoTuning))
        {
            // The slide starts from where automatic tuning has got to.
            listening = listening with { TuningHz = State.Analyser.TuningHz, AutoTuning = false };
        }

        Options = options;
        controls.Adjust(options);
        return [];
    }

    /// <summary>Advances the clock over samples that were lost. Notes carry on if the audio after the gap bears them out.</summary>
    public void Skip(long lostSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(lostSamples);
        skippedSamples += lostSamples;
    }

    /// <summary>Forgets everything heard and restarts the clock. Sends nothing: call <see cref="Flush"/> first to end the notes.</summary>
    public void Reset()
    {
        State.Resampler.Reset();
        State.Analyser.Reset(listening = Listening.For(Options));
        controls.Reset(Options);
        (HopCount, skippedSamples) = (0, 0);
    }

    /// <summary>Writes the latest constant-Q spectrum, <see cref="SpectrumBins"/> values; 0 dB is a full-scale sine.</summary>
    public void CopySpectrumDb(Span<float> destination) => State.Analyser.Spectrum.SharpDb.CopyTo(destination);

    private void Analyse(in HopClock clock, bool reduceWork)
    {
        heard.Clear();
        controls.Listen(hop);
        State.Analyser.Analyse(hop, clock, reduceWork, heard);
        OwnHarmonics.Read(ReadsOwnHarmonics && OwnHarmonics.AreWanted(listening) ? heard.Written : [], State.Analyser.Spectrum);
        controls.Apply(heard.Events, State.Analyser.Beliefs, State.Analyser.Spectrum, State.Events);
    }

    private void FollowOptions()
    {
        if (listening != Listening.For(Options))
        {
            State.Analyser.Adjust(listening = Listening.Approach(Options, listening, controls.SoundingKeys()));
        }
    }

    private HopClock Clock()
    {
        double heardSeconds = (double)(State.Resampler.Consumed + skippedSamples) / State.SampleRateHz;
        return new(heardSeconds, Math.Max(0, heardSeconds - State.Resampler.DelaySeconds), TuningHz);
    }

    /// <summary>Plays one note through every stage, so that no code is compiled and no table built once audio runs.</summary>
    private void WarmUp()
    {
        Reset();
        Process(stackalloc float[1]);
        for (int index = 0; index < 60; index++)
        {
            for (int i = 0; i < hop.Length; i++)
            {
                float phase = MathF.Tau * 330 * (index * hop.Length + i) / Grid.RateHz;
                hop[i] = index is > 4 and < 40 ? 0.1f * MathF.Sin(phase + MathF.Sin(phase)) : 0;
            }

            State.Events.Clear();
            Adjust(Options);
            FollowOptions();
            State.Analyser.Adjust(Listening.Approach(Options, listening, controls.SoundingKeys()));
            Analyse(new HopClock(index * HopSeconds, index * HopSeconds, TuningHz), false);
        }

        Flush();
    }

    private sealed record Prepared(int SampleRateHz, int MaxBlockSamples, Resampler Resampler, HopAnalyser Analyser, EventBuffer Events);
}
