// Fits the engine's own note models to notes whose times and pitches are given, for the scripts in the folder above.
// It first writes int32 values: the number of features, the index of the pitch, and the index of the first attack feature.
// Each request on standard input: a count and that many float32 samples at 16 kHz; a count and that many float32, four for each
// note (onset, note-on and offset in seconds, pitch). The answer has each note's features at its note-on and at its offset.
using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;

using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
var cqt = new SlidingCqt();
var mixture = new NoteMixture();
output.Write(MemoryMarshal.AsBytes<int>([NoteFeatures.Count, NoteFeatures.PitchIndex, NoteFeatures.AttackIndex]));
output.Flush();
for (float[] samples = input.ReadArray<float>(); samples.Length > 0; samples = input.ReadArray<float>())
{
    output.Write(MemoryMarshal.AsBytes<float>(Describe(samples, MemoryMarshal.Cast<float, GivenNote>(input.ReadArray<float>()))));
    output.Flush();
}

float[] Describe(Span<float> samples, ReadOnlySpan<GivenNote> notes)
{
    cqt.Reset();
    mixture.Reset();
    var features = new float[notes.Length * 2 * NoteFeatures.Count];
    var models = new NoteModel?[notes.Length];
    var hasBegun = new bool[notes.Length];
    for (int end = Grid.HopSamples; end <= samples.Length; end += Grid.HopSamples)
    {
        cqt.Advance(samples[(end - Grid.HopSamples)..end]);
        mixture.Advance(cqt.Spectrum);
        float nowSeconds = (float)end / Grid.RateHz;
        for (int i = 0; i < notes.Length; i++)
        {
            if (!hasBegun[i] && nowSeconds >= notes[i].SentSeconds && !mixture.IsFull)
            {
                hasBegun[i] = true;
                models[i] = mixture.Begin(notes[i].Pitch, (int)((nowSeconds - notes[i].OnsetSeconds) / Grid.HopSeconds), cqt.Spectrum);
                NoteFeatures.Describe(models[i]!, features.AsSpan(2 * i * NoteFeatures.Count));
            }

            models[i]?.Steer(notes[i].Pitch);
            if (models[i] is { } model && (nowSeconds >= notes[i].OffsetSeconds || end + Grid.HopSamples > samples.Length))
            {
                NoteFeatures.Describe(model, features.AsSpan((2 * i + 1) * NoteFeatures.Count));
                mixture.End(model);
                models[i] = null;
            }
        }
    }

    return features;
}

internal readonly record struct GivenNote(float OnsetSeconds, float SentSeconds, float OffsetSeconds, float Pitch);
