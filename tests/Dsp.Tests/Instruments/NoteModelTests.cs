using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Dsp.Tests.Streams;

namespace RealtimePitch.Dsp.Tests.Instruments;

public sealed class NoteModelTests
{
    [Theory]
    [InlineData(57)]
    [InlineData(64.17)]
    public void ANotesHarmonicStructureIsItsPartialsPower(double pitch)
    {
        float[] features = Describe(new BandNote(Colour.Bright, pitch, 0.1, 0.8))[0];

        AssertStructure(Colour.Bright, features, 10, 1);
        Assert.Equal(pitch, features[NoteFeatures.PitchIndex], 0.05);
    }

    [Fact]
    public void EachOfTwoNotesTakesItsOwnShareOfTheSpectrum()
    {
        float[][] features = Describe(new BandNote(Colour.Bright, 60, 0.1, 0.8), new BandNote(Colour.Hollow, 66, 0.1, 0.8));

        AssertStructure(Colour.Bright, features[0], 6, 2);
        AssertStructure(Colour.Hollow, features[1], 3, 3);
    }

    [Fact]
    public void AKnockAtTheOnsetShowsInTheAttackAndNotInThePartials()
    {
        var note = new BandNote(Colour.Hollow, 69, 0.1, 0.8);
        float[] knocked = Band.Render([note]);
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            knocked[Band.RateHz / 10 + i] += 0.3f * (random.NextSingle() - 0.5f);
        }

        float[] plain = Describe(note)[0], struck = Describe(knocked, note)[0];

        int topBand = NoteFeatures.AttackIndex + AttackModel.Bands - 1;
        Assert.True(struck[topBand] > plain[topBand] + 15);
        AssertStructure(Colour.Hollow, struck, 3, 1.5);
    }

    [Fact]
    public void TheCepstrumIsTheCosineTransformOfTheSparseSpectrum()
    {
        float[] structureDb = [-3, -9, -20, -14, -40], cepstrum = new float[12];

        Timbre.Cepstrum(structureDb, 310, cepstrum);

        double[] levels = [.. structureDb.Select(level => level + 60.0)];
        Assert.All(cepstrum, (value, i) => Assert.Equal(
            levels.Select((level, n) => Math.Sqrt(2) * level * Math.Cos(Math.Tau * (i + 1) * (n + 1) * 310 / 16_000)).Sum() / levels.Sum(),
            value,
            1e-4));
    }

    [Fact]
    public void TheSvmsMarginsAreSumsOfGaussianKernels()
    {
        const int dimensions = 16, vectors = 32, machines = 3;
        var random = new Random(1);
        float[] features = Values(32), projection = Values(dimensions * 32), offset = Values(dimensions);
        float[] basis = Values(vectors * dimensions);
        float[] weights = Values(machines * vectors), bias = Values(machines), margins = new float[machines];
        using var file = new BinaryWriter(new MemoryStream());
        foreach (float[] table in new[] { projection, offset, basis, weights, bias })
        {
            file.Write(table.Length);
            Array.ForEach(table, file.Write);
        }

        file.BaseStream.Position = 0;

        new RegisterSvms(new BinaryReader(file.BaseStream)).Margins(features, margins);

        float[] point = [.. projection.Chunk(32).Select((row, i) => offset[i] + row.Zip(features, (a, b) => a * b).Sum())];
        double[] kernel = [.. basis.Chunk(dimensions).Select(vector => Math.Exp(-vector.Zip(point, (a, b) => (a - b) * (a - b)).Sum()))];
        Assert.All(weights.Chunk(vectors), (row, i) => Assert.Equal(bias[i] + row.Zip(kernel, (a, b) => a * b).Sum(), margins[i], 1e-4));

        float[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => 0.5f * (random.NextSingle() - 0.5f))];
    }

    [Fact]
    public void AToneOfOddHarmonicsIsNamedAClarinet()
    {
        var chalumeau = Colour.Harmonic(1, 0.02, 0.7, 0.05, 0.45, 0.12, 0.25, 0.1, 0.08, 0.04, 0.03, 0.02);

        var events = Band.Hear(Band.Render([.. chalumeau.Plays(0.1, 0.6, 55, 57, 59, 60, 62, 60)]), new EngineOptions { Voices = 1 });

        Assert.Equal(["clarinet"], events.Where(each => each.Kind == NoteEventKind.Settled).Select(each => each.Instrument).Distinct());
        Assert.Equal("clarinet", events.Last(each => each.Kind == NoteEventKind.On).Instrument);
    }

    private static void AssertStructure(Colour colour, float[] features, int partials, double toleranceDb)
    {
        double total = colour.Amplitudes.Sum(amplitude => amplitude * amplitude);
        Assert.All(colour.Amplitudes[..partials], (amplitude, n) =>
            Assert.Equal(10 * Math.Log10(amplitude * amplitude / total), features[n], amplitude > 0.1 ? toleranceDb : 4 * toleranceDb));
    }

    private static float[][] Describe(params BandNote[] notes) => Describe(Band.Render(notes), notes);

    /// <summary>The notes begin at 0.1 s, and are known 40 ms later.</summary>
    private static float[][] Describe(float[] samples, params BandNote[] notes)
    {
        var (cqt, mixture) = (new SlidingCqt(), new NoteMixture());
        mixture.Reset();
        NoteModel[] models = [];
        for (int hop = 0; hop < 105; hop++)
        {
            cqt.Advance(samples.AsSpan(hop * Grid.HopSamples, Grid.HopSamples));
            mixture.Advance(cqt.Spectrum);
            models = hop == 17 ? [.. notes.Select(note => mixture.Begin(MathF.Round((float)note.Pitch), 5, cqt.Spectrum))] : models;
        }

        return [.. models.Select(model =>
        {
            var features = new float[NoteFeatures.Slots];
            NoteFeatures.Describe(model, features);
            return features;
        })];
    }
}
