// Runs the engine's own stages for the training scripts, so that nothing is computed twice in two languages.
// Each request on standard input: int32 kind of sound, int32 voices, float32 tuning in Hz, and an array of samples at 16 kHz.
// The answer is a record for each hop: with "spectra", PLCA's observation as float32; with "features", the feature map as int8
// and then the level that it is relative to, in thirds of a decibel from -35 dB. "features" may be followed by a file of weights.
// Each record then ends with that gate's logits and its stirs, in eighths, for every key; a sleeping key's logit is -128.
// With "beliefs" and a file of weights, it is what that network believes of every key, as training/loyalty.py reads it.
// A last argument "holds" is for weights that learned behind a level reference that never lets go.
// "hash" and a model's name only prints the hash of its features.
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Detection;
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
var ear = args is [_, string weights, ..] ? new FusedModel(new BinaryReader(File.OpenRead(weights))) : null;
var gate = ear is null ? null : new KeyGate(ear);
byte[] record = new byte[Grid.Bins];
for (int sound = input.ReadInt32(); sound >= 0; sound = input.ReadInt32())
{
    var options = Exchange.OptionsFor(sound, voices: input.ReadInt32());
    evidence.Cqt.Tune(input.ReadSingle());
    ReadOnlySpan<float> samples = input.ReadArray<float>();
    resampler.Reset();
    if (wantsSpectra)
    {
        WriteSpectra(samples);
    }
    else if (args is ["beliefs", ..])
    {
        WriteBeliefs(samples, options);
    }
    else
    {
        WriteFeatures(samples, options);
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

void WriteFeatures(ReadOnlySpan<float> samples, EngineOptions options)
{
    // The ears learn with the noise of every rest brought all the way up, which is worse than they will meet.
    evidence.Configure(options);
    evidence.Cqt.ReferenceDepthDb = float.PositiveInfinity;
    evidence.Reset();
    features.Reset();
    gate?.Reset();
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
        if (gate is not null)
        {
            WriteGate(gate);
        }
    }
}

void WriteBeliefs(ReadOnlySpan<float> samples, EngineOptions options)
{
    var (detector, beliefs) = (new FusedDetector([.. Ears.Files.Select(_ => ear!)]), new KeyBeliefs());
    evidence.Configure(options);
    evidence.Cqt.ReferenceDepthDb = args[^1] == "holds" ? 0 : LevelReference.UsualDepthDb;
    evidence.Reset();
    detector.Configure(options);
    Span<byte> row = stackalloc byte[6 + NoteNetwork.AnswersOutput - NoteNetwork.FirstAgeOutput];
    while (resampler.TryFillHop(ref samples, hop))
    {
        evidence.Update(hop, reduceWork: false);
        detector.Detect(evidence, reduceWork: false, beliefs);
        for (int key = 0; key < Grid.Keys; key++)
        {
            row.Clear();
            row[..4].Fill(Eighths(float.MinValue));
            if (beliefs.Sounding[key] > 0)
            {
                (row[0], row[1]) = (LogOdds(beliefs.Sounding[key]), LogOdds(beliefs.WasSounding[key]));
                (row[2], row[3]) = (LogOdds(beliefs.Begun[key]), LogOdds(beliefs.Answers[key]));
                (row[4], row[5]) = (Eighths(beliefs.BendSemitones[key] * 50 / 8), Eighths((beliefs.LoudnessDb[key] + 45) * 2 / 8));
                for (int age = 6; age < row.Length; age++)
                {
                    row[age] = Eighths(MathF.Log(beliefs.AgeOdds(key)[age - 6]));
                }
            }

            output.Write(row);
        }
    }
}

void WriteGate(KeyGate keyGate)
{
    record.AsSpan().Fill(128);
    foreach (int key in keyGate.Select(features, evidence, reduceWork: false))
    {
        (record[key], record[Grid.Keys + key]) = (Eighths(keyGate.Logits[key]), Eighths(keyGate.Stirs[key]));
    }

    output.Write(record, 0, 2 * Grid.Keys);
}

static byte LogOdds(float probability) => Eighths(MathF.Log(probability / (1 - probability)));

static byte Eighths(float logit) => (byte)(int)Math.Clamp(MathF.Round(8 * logit), -127, 127);
