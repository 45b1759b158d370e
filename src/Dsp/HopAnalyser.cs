using RealtimePitch.Dsp.Blind;
using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;
using RealtimePitch.Dsp.Streams;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp;

/// <summary>The stages of the engine in their order, for one hop at the analysis rate.</summary>
internal sealed class HopAnalyser
{
    public const int MostEventsPerHop = StreamStage.MostEventsPerHop + HindsightStage.MostUnsentPerHop;

    /// <summary>The most events that a flush gives, or a hop in which many waiting notes are settled.</summary>
    public const int MostEventsPerFlush = StreamStage.MostEventsPerFlush + HindsightStage.MostEventsHeldBack;

    private readonly Evidence evidence = new();

    /// <summary>In the order of <see cref="DetectorKind"/>. All exist from the start, so that a switch allocates nothing.</summary>
    private readonly IDetector[] detectors;
    private readonly BlindDetector blind;
    private readonly KeyBeliefs beliefs = new();
    private readonly EventBuffer tracked = new(NoteTracker.MostEventsPerHop);
    private readonly NoteTracker tracker;
    private readonly StreamStage streams = new();
    private readonly EventBuffer assigned = new(StreamStage.MostEventsPerFlush);
    private readonly HindsightStage hindsight = new();
    private readonly TuningFollower tuning = new();
    private EngineOptions options;

    public HopAnalyser(BlindConstraints blindConstraints = BlindConstraints.Both)
    {
        (tracker, blind) = (new(tracked), new(blindConstraints));
        detectors = [new FusedDetector(FusedModel.BuiltIn), new PlcaDetector(), new PartialsDetector(), blind];
    }

    public Spectrum Spectrum => evidence.Spectrum;

    public KeyBeliefs Beliefs => beliefs;

    public OnsetJudge Judge => hindsight.Judge;

    public PlayerChooser Chooser => streams.Chooser;

    public double TuningHz { get; private set; }

    /// <summary>No note may be open: flush first.</summary>
    public void Configure(in EngineOptions newOptions)
    {
        TakeOptions(newOptions);
        evidence.Configure(options);
        tracker.Configure(options, detectors[(int)options.Detector].Configure(options));
        streams.Configure(options);
        hindsight.Configure(options);
    }

    /// <summary>Takes a new sensitivity, range or tuning, and forgets nothing.</summary>
    public void Adjust(in EngineOptions newOptions)
    {
        TakeOptions(newOptions);
        evidence.Plca.Adjust(options);
        tracker.Adjust(options, detectors[(int)options.Detector].Adjust(options));
        hindsight.Adjust(options);
    }

    public void Reset(in EngineOptions newOptions)
    {
        tracked.Clear();
        tracker.Flush(default);
        tracker.RestartIds();
        streams.RestartIds();
        options = default;
        Configure(newOptions);
        evidence.Reset();
    }

    public void Analyse(Span<float> hop, in HopClock clock, bool reduceWork, EventBuffer output)
    {
        evidence.Update(hop, reduceWork);
        detectors[(int)options.Detector].Detect(evidence, reduceWork, beliefs);
        tracked.Clear();
        tracker.Track(beliefs, evidence.Spectrum, clock);
        var voices = options.Detector == DetectorKind.Blind ? blind.Places : [];
        assigned.Clear();
        streams.Assign(tracked.Events, evidence.Spectrum, beliefs, voices, clock, assigned);
        hindsight.Review(assigned.Events, beliefs, evidence.Spectrum, clock, output);
        if (options.AutoTuning)
        {
            Tune(tuning.Follow(tracked.Events, TuningHz));
        }
    }

    public void Flush(in HopClock clock, EventBuffer output)
    {
        tracked.Clear();
        tracker.Flush(clock);
        assigned.Clear();
        streams.Flush(tracked.Events, clock, assigned);
        hindsight.Flush(assigned.Events, clock, output);
    }

    private void TakeOptions(in EngineOptions newOptions)
    {
        if (!(newOptions.AutoTuning && options.AutoTuning && newOptions.TuningHz == options.TuningHz))
        {
            tuning.Reset();
            Tune(newOptions.TuningHz);
        }

        options = newOptions;
    }

    private void Tune(double tuningHz)
    {
        if (tuningHz != TuningHz)
        {
            TuningHz = tuningHz;
            evidence.Cqt.Tune(tuningHz);
        }
    }
}
