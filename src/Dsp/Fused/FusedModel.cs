using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Fused;

/// <summary>The learned weights, as <c>training/export.py</c> writes them. Never changed, so all engines share one copy.</summary>
internal sealed class FusedModel
{
    private const float FeatureLimit = 1;
    private const float ActivationLimit = 24;

    private static readonly Lazy<FusedModel[]> Loaded =
        new(() => Array.ConvertAll(Ears.Files, name => new FusedModel(ModelFile.Open(name))));

    public FusedModel(BinaryReader reader)
    {
        GateTaps = new(reader.ReadArray<int>());
        GateHidden = new(reader.ReadArray<float>(), GateTaps.Count, FeatureLimit);
        (GateKeyBiases, GateOutput) = (reader.ReadArray<float>(), reader.ReadArray<float>());
        (WakeLogit, StayLogit, StirLogit) = (reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());
        (HoldHops, MostActive) = (reader.ReadInt32(), reader.ReadInt32());
        Taps = new(reader.ReadArray<int>());
        RelativeSemitones = reader.ReadArray<int>();
        Encode = new(reader.ReadArray<float>(), Taps.Count, FeatureLimit);
        (KeyBiases, ConditionBiases) = (reader.ReadArray<float>(), reader.ReadArray<float>());
        (Mix, MixBias) = ReadLayer(reader);
        (Update, UpdateBias) = ReadLayer(reader);
        (Decide, DecideBias) = ReadLayer(reader);
        (Judge, JudgeBias) = ReadLayer(reader);
        (Correct, CorrectBias) = ReadLayer(reader);
    }

    /// <summary>By <see cref="Ear"/>. All are loaded at once, so that a change of preset allocates nothing.</summary>
    public static FusedModel[] BuiltIn => Loaded.Value;

    public TapSet GateTaps { get; }

    public DenseLayer GateHidden { get; }

    public float[] GateKeyBiases { get; }

    /// <summary>Two rows: the key sounds, and it has just begun.</summary>
    public float[] GateOutput { get; }

    public float WakeLogit { get; }

    public float StayLogit { get; }

    public float StirLogit { get; }

    public int HoldHops { get; }

    public int MostActive { get; }

    public TapSet Taps { get; }

    /// <summary>The keys whose messages a key hears, by their distance from it.</summary>
    public int[] RelativeSemitones { get; }

    public DenseLayer Encode { get; }

    public float[] KeyBiases { get; }

    /// <summary>A row for each <see cref="SoundKind"/>, then one for each number of voices from 0 (not told).</summary>
    public float[] ConditionBiases { get; }

    public DenseLayer Mix { get; }

    public float[] MixBias { get; }

    public DenseLayer Update { get; }

    public float[] UpdateBias { get; }

    public DenseLayer Decide { get; }

    public float[] DecideBias { get; }

    public DenseLayer Judge { get; }

    public float[] JudgeBias { get; }

    public DenseLayer Correct { get; }

    public float[] CorrectBias { get; }

    private static (DenseLayer Layer, float[] Bias) ReadLayer(BinaryReader reader)
    {
        float[] weights = reader.ReadArray<float>(), bias = reader.ReadArray<float>();
        var layer = new DenseLayer(weights, weights.Length / bias.Length, ActivationLimit);
        Array.Resize(ref bias, layer.Outputs);
        return (layer, bias);
    }
}
