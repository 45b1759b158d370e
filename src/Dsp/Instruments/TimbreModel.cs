namespace RealtimePitch.Dsp.Instruments;

/// <summary>A map from <see cref="NoteFeatures"/> to the space in which players are told apart.</summary>
/// <param name="Map">To the point.</param>
/// <param name="Precision">For each dimension, that of a note about its player's centroid.</param>
internal sealed record TimbreProjection(Affine Map, float[] Precision)
{
    public static TimbreProjection Read(BinaryReader reader) => new(Affine.Read(reader), reader.ReadArray<float>());
}

/// <summary>What <c>training/instruments</c> learned about instruments and players.</summary>
internal sealed class TimbreModel
{
    public const int Dimensions = 15;

    private readonly float leastLogProbability;
    private readonly float[] registerEdges;
    private readonly RegisterSvms[] registers;

    public TimbreModel(BinaryReader reader)
    {
        (Whole, Early, Steady) = (TimbreProjection.Read(reader), TimbreProjection.Read(reader), TimbreProjection.Read(reader));
        CentroidPrecision = reader.ReadArray<float>();
        leastLogProbability = reader.ReadSingle();
        registerEdges = reader.ReadArray<float>();
        registers = [.. Enumerable.Range(0, registerEdges.Length + 1).Select(_ => new RegisterSvms(reader))];
    }

    public static TimbreModel BuiltIn { get; } = Load();

    /// <summary>For a note whose attack is over.</summary>
    public TimbreProjection Whole { get; }

    /// <summary>For a note at its note-on.</summary>
    public TimbreProjection Early { get; }

    /// <summary>From the timbre and the pitch alone, which is what a profile keeps.</summary>
    public TimbreProjection Steady { get; }

    /// <summary>For each dimension, that of the players' centroids about zero.</summary>
    public float[] CentroidPrecision { get; }

    /// <summary>log P(instrument | note), in the catalogue's order, with a floor so that no one note outvotes its stream.</summary>
    public void Classify(ReadOnlySpan<float> features, Span<float> logProbabilities)
    {
        int register = 0;
        while (register < registerEdges.Length && features[NoteFeatures.PitchIndex] >= registerEdges[register])
        {
            register++;
        }

        logProbabilities = logProbabilities[..InstrumentCatalog.BuiltInCount];
        registers[register].Margins(features, logProbabilities);
        float total = 0;
        foreach (float margin in logProbabilities)
        {
            total += MathF.Exp(Math.Clamp(margin, -60, 60));
        }

        float logTotal = MathF.Log(total);
        foreach (ref float margin in logProbabilities)
        {
            margin = Math.Clamp(margin - logTotal, leastLogProbability, 0);
        }
    }

    private static TimbreModel Load()
    {
        using var reader = ModelFile.Open("instruments.bin");
        return new(reader);
    }
}
