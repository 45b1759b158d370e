// Lists the cues of the plca and partials detectors, for training/cues.py.
// Each request on standard input: int32 detector, int32 kind of sound, an array of onset weights, and an array of samples at 16 kHz;
// a detector of -1 ends them. An array is a count and that many float32. The answer is an array of rows: hop, key index, age in hops, cues.
// With no weights, the rows are those of the rises; with weights, those of the notes that they begin. Not every hop is listed.
using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;

const int HopsPerRow = 4;

// A note is listed until its key has had next to no share for this long: past its end, but not for ever.
const int MostFaintHops = 60;
const float FaintShare = 0.003f;

using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
var (resampler, evidence, beliefs) = (new Resampler(Grid.RateHz), new Evidence(), new KeyBeliefs());
for (int kind = input.ReadInt32(); kind >= 0; kind = input.ReadInt32())
{
    var options = Exchange.OptionsFor(input.ReadInt32()) with { Detector = (DetectorKind)kind };
    var rows = Hear(options, input.ReadArray<float>(), input.ReadArray<float>());
    output.Write(rows.Count);
    output.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(rows)));
    output.Flush();
}

List<float> Hear(EngineOptions options, float[] onsetWeights, ReadOnlySpan<float> samples)
{
    StrengthDetector detector = options.Detector == DetectorKind.Plca ? new PlcaDetector() : new PartialsDetector();
    resampler.Reset();
    evidence.Configure(options);
    evidence.Reset();
    detector.Configure(options);

    // With no weights for holding, a key stays on, and so keeps its onset's age and sureness.
    detector.Weights = new(onsetWeights, []);
    List<float> rows = [];
    float[] audio = new float[Grid.HopSamples], onsetCues = new float[OnsetCues.Count], holdCues = new float[HoldCues.Count];
    int[] faintHops = new int[Grid.Keys];
    for (int hop = 0; resampler.TryFillHop(ref samples, audio); hop++)
    {
        evidence.Update(audio, reduceWork: false);
        detector.Detect(evidence, reduceWork: false, beliefs);
        for (int key = 0; key < Grid.Keys; key++)
        {
            var state = detector[key];
            bool isHeard = beliefs.Begun[key] > 0 || faintHops[key] < MostFaintHops && detector.Strengths.Share(key) > FaintShare;
            faintHops[key] = isHeard ? 0 : faintHops[key] + 1;
            if (onsetWeights.Length == 0 && hop % 2 == 0 && detector.Onsets.IsCandidate(key))
            {
                detector.Onsets.Describe(key, onsetCues);
                rows.AddRange([hop, key, detector.Onsets.AgeHops(key) + OnsetCues.RiseLagHops, .. onsetCues]);
            }
            else if (onsetWeights.Length > 0 && hop % HopsPerRow == 0
                && state.AgeHops < HoldCues.OldestHops && faintHops[key] < MostFaintHops)
            {
                detector.Holds.Describe(key, state.AgeHops, state.Sureness, evidence.Spectrum, holdCues);
                rows.AddRange([hop, key, KeyBeliefs.HindsightHops, .. holdCues]);
            }
        }
    }

    return rows;
}
