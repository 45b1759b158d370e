// Runs the engine's own stages for the training scripts, so that nothing is computed twice in two languages.
// Each request on standard input: int32 kind of sound, float32 tuning in Hz, int32 count, that many float32 samples at 16 kHz.
// The answer is a record for each hop: with "spectra", PLCA's observation as float32; with "features", the feature map as int8
// and then the level that it is relative to, in thirds of a decibel from -35 dB.
// "hash" and a model's name only prints the hash of its features.
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Plca;

if (args is ["hash", string model])
{
    Console.Write(ModelFeatures.HashFor(model));
    return;
}

using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
var resampler = new Resampler(Grid.RateHz);
var hop = new float[Grid.HopSamples];
var features = new FeatureMap();
var evidence = new Evidence();
bool wantsSpectra = args is ["spectra"];
byte[] record = new byte[Grid.Bins];
for (int sound = input.ReadInt32(); sound >= 0; sound = input.ReadInt32())
{
    evidence.Cqt.Tune(input.ReadSingle());
    ReadOnlySpan<float> samples = input.ReadArray<float>();
    resampler.Reset();
    if (wantsSpectra)
    {
        WriteSpectra(samples);
    }
    else
    {
        WriteFeatures(samples, (SoundKind)sound);
    }

    output.Flush();
}

void WriteSpectra(ReadOnlySpan<float> samples)
{
    Span<float> observed = stackalloc float[Grid.Bins];
    evidence.Cqt.Reset();
    while (resampler.TryFillHop(ref samples, hop))
    {
        evidence.Cqt.Advance(hop);
        ShiftInvariantPlca.Observe(evidence.Spectrum, observed);
        output.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(observed));
    }
}

void WriteFeatures(ReadOnlySpan<float> samples, SoundKind sound)
{
    evidence.Configure(new EngineOptions { Sound = sound });
    evidence.Reset();
    features.Reset();
    while (resampler.TryFillHop(ref samples, hop))
    {
        evidence.Update(hop, reduceWork: false);
        features.Update(evidence);
        for (var plane = Plane.SharpLevel; plane <= Plane.Global; plane++)
        {
            var values = features[plane];
            for (int i = 0; i < values.Length; i++)
            {
                record[i] = (byte)float.ConvertToIntegerNative<int>(MathF.Round(values[i] * 127));
            }

            output.Write(record, 0, values.Length);
        }

        output.Write((sbyte)Math.Clamp(MathF.Round(3 * (evidence.Spectrum.ReferenceDb + 35)), -127, 127));
    }
}
