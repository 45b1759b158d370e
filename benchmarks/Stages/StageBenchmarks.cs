using BenchmarkDotNet.Attributes;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Attack;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;
using RealtimePitch.Dsp.Simd;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Stages;

/// <summary>The time that each stage takes for one hop, which is 8,000 µs of audio.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[MedianColumn]
public class StageBenchmarks
{
    private const int InputSamplesPerHop = Recording.RateHz * Grid.HopSamples / Grid.RateHz;

    private readonly Recording recording = new();
    private readonly float[] hop = new float[Grid.HopSamples];
    private readonly Resampler resampler = new(Recording.RateHz);
    private readonly SlidingCqt cqt = new();
    private readonly AttackEvidence attack = new();
    private readonly ShiftInvariantPlca plca = new();
    private readonly SupportTransfer partials = new();
    private readonly FeatureMap features = new();
    private readonly KeyGate gate = new(Recording.Ear);
    private readonly NoteNetwork network = new(Recording.Ear);
    private readonly EventBuffer events = new(NoteTracker.MostEventsPerHop);
    private readonly NoteTracker tracker;
    private readonly PitchEngine engine = new();
    private readonly DenseLayer cachedLayer = new(new float[128 * 32], 128, inputLimit: 1);
    private readonly float[] cachedInputs = new float[16 * 128];
    private readonly float[] cachedOutputs = new float[16 * 32];
    private long hops;

    public StageBenchmarks()
    {
        plca.Configure(Recording.Options);
        tracker = new(events);
        tracker.Configure(Recording.Options, FusedRules.For(Recording.Options));
        engine.Prepare(Recording.RateHz, InputSamplesPerHop, Recording.Options);
        Console.WriteLine($"// active keys: {recording.Frames.Average(frame => frame.ActiveKeys.Length):F1}");
    }

    private Recording.Frame NextFrame => recording.Frames[(int)(hops++ % Recording.Hops)];

    private ReadOnlySpan<float> NextInput =>
        recording.Samples.AsSpan((int)(hops++ % Recording.Hops) * InputSamplesPerHop, InputSamplesPerHop);

    [Benchmark]
    public void Resample()
    {
        for (var input = NextInput; !input.IsEmpty;)
        {
            resampler.TryFillHop(ref input, hop);
        }
    }

    [Benchmark]
    public void Cqt()
    {
        NextFrame.Samples.CopyTo(hop, 0);
        cqt.Advance(hop);
    }

    [Benchmark]
    public void Attack() => attack.Update(NextFrame.Spectrum);

    [Benchmark]
    public void Plca() => plca.Update(NextFrame.Spectrum, reduceWork: false);

    [Benchmark]
    public void Partials() => partials.Update(NextFrame.Spectrum);

    [Benchmark]
    public void Features() => features.Update(recording.LastEvidence);

    [Benchmark]
    public int Gate() => gate.Select(NextFrame.Features, mayDoze: true, reduceWork: false).Length;

    [Benchmark]
    public void Network()
    {
        var frame = NextFrame;
        network.Step(frame.Features, frame.ActiveKeys, frame.ActiveKeys);
    }

    [Benchmark]
    public void Tracker()
    {
        var frame = NextFrame;
        events.Clear();
        tracker.Track(frame.Beliefs, frame.Spectrum, new HopClock(hops * PitchEngine.HopSeconds, hops * PitchEngine.HopSeconds, 440));
    }

    /// <summary>All of the above, and streams and instruments.</summary>
    [Benchmark]
    public int WholeEngine() => engine.Process(NextInput).Length;

    /// <summary>65,536 multiply-adds from the first-level cache: the rate that the stages are compared with.</summary>
    [Benchmark]
    public void PeakArithmetic() => cachedLayer.Apply(cachedInputs, 128, cachedOutputs, 32, rows: 16);
}
