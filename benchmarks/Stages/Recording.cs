using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Testing;

namespace RealtimePitch.Stages;

/// <summary>Four-part chords, and what every stage makes of each hop, so that one stage at a time can be timed on real input.</summary>
internal sealed class Recording
{
    public const int RateHz = 48_000;
    public const int Hops = 250;

    public Recording()
    {
        int[][] chords = [[48, 55, 64, 72], [47, 55, 62, 74], [45, 57, 64, 72], [41, 57, 65, 69]];
        var random = new Random(1);
        var tones = chords.SelectMany((chord, i) => chord.Select(key => new Tone(key + random.NextDouble() / 5, i * 0.5, 0.5, 0.1)));
        Samples = [.. Synth.Render(RateHz, Hops * PitchEngine.HopSeconds, tones).Select(x => x + random.NextSingle() * 1e-3f)];

        var (resampler, evidence, features) = (new Resampler(RateHz), new Evidence(), new FeatureMap());
        var (gate, detector) = (new KeyGate(Ear), new FusedDetector(FusedModel.BuiltIn));
        evidence.Configure(Options);
        detector.Configure(Options);
        ReadOnlySpan<float> rest = Samples;
        for (float[] hop = new float[Grid.HopSamples]; resampler.TryFillHop(ref rest, hop);)
        {
            var frame = new Frame([.. hop], new Spectrum(), new FeatureMap(), new KeyBeliefs());
            evidence.Update(hop, reduceWork: false);
            evidence.Spectrum.CopyTo(frame.Spectrum);
            features.Update(evidence);
            features.Values.CopyTo(frame.Features.Values, 0);
            detector.Detect(evidence, reduceWork: false, frame.Beliefs);
            Frames.Add(frame with { ActiveKeys = [.. gate.Select(features, mayDoze: true, reduceWork: false)] });
        }

        LastEvidence = evidence;
    }

    public static FusedModel Ear => FusedModel.BuiltIn[(int)Ears.For(Options)];

    public static EngineOptions Options { get; } = new() { Sound = SoundKind.Sustained, Voices = 4 };

    public float[] Samples { get; }

    public List<Frame> Frames { get; } = [];

    public Evidence LastEvidence { get; }

    public sealed record Frame(float[] Samples, Spectrum Spectrum, FeatureMap Features, KeyBeliefs Beliefs)
    {
        public int[] ActiveKeys { get; init; } = [];
    }
}
