using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Fused;

/// <summary>
/// One recurrent cell, run for each active key with the same weights; <c>training/network.py</c> is its twin.
/// <code>
/// encoded = relu(E·taps + register + condition)
/// mixed   = relu(M·[encoded, memory, what related keys said a hop ago])
/// memory += sigmoid(O·mixed)·(clamp(P·mixed) - memory)
/// outputs = D·[mixed, memory]
/// </code>
/// </summary>
internal sealed class NoteNetwork
{
    /// <summary>The first outputs, after a sigmoid, are what a key says to the others: one <see cref="Vector4"/>.</summary>
    public const int MessageLength = 4;

    private const int Margin = 40;
    private const int NearbySemitones = 5;
    private const float PoolScale = 0.25f;
    private const int SoundKinds = 6;
    private const int VoiceClasses = 5;

    private readonly FusedModel model;
    private readonly int memoryLength;
    private readonly float[] conditionBias;
    private readonly float[] taps;
    private readonly float[] mixInputs;
    private readonly float[] decideInputs;
    private readonly float[] updates;
    private readonly float[] outputs;
    private readonly float[] memories;
    private readonly bool[] wasActive = new bool[Grid.Keys];
    private readonly Vector4[] messages = new Vector4[Grid.Keys + 2 * Margin];
    private readonly Vector4[] sumsBelow = new Vector4[Grid.Keys + 2 * Margin];

    public NoteNetwork(FusedModel model)
    {
        this.model = model;
        int rows = model.MostActive + DenseLayer.RowTile;
        memoryLength = model.Update.Outputs / 2;
        conditionBias = new float[model.Encode.Outputs];
        taps = new float[rows * model.Taps.Count];
        mixInputs = new float[rows * model.Mix.Inputs];
        decideInputs = new float[rows * model.Decide.Inputs];
        updates = new float[rows * model.Update.Outputs];
        outputs = new float[rows * model.Decide.Outputs];
        memories = new float[Grid.Keys * memoryLength];
    }

    /// <summary>The raw outputs for the key at that place in the last call's list.</summary>
    public ReadOnlySpan<float> Outputs(int row) => outputs.AsSpan(row * model.Decide.Outputs, model.Decide.Outputs);

    public Vector4 Message(int keyIndex) => messages[Margin + keyIndex];

    public void Condition(SoundKind sound, int voices)
    {
        int length = conditionBias.Length;
        model.ConditionBiases.AsSpan((int)sound * length, length).CopyTo(conditionBias);
        Kernels.AddScaled(conditionBias, 1, model.ConditionBiases.AsSpan((SoundKinds + (voices < VoiceClasses ? voices : 0)) * length));
    }

    public void Reset()
    {
        Array.Clear(wasActive);
        Array.Clear(messages);
    }

    public void Step(FeatureMap features, ReadOnlySpan<int> keys)
    {
        for (int i = Margin; i < sumsBelow.Length; i++)
        {
            sumsBelow[i] = sumsBelow[i - 1] + PoolScale * messages[i - 1];
        }

        for (int row = 0; row < keys.Length; row++)
        {
            LayOut(features, keys[row], row);
        }

        int mixStride = model.Mix.Inputs, decideStride = model.Decide.Inputs;
        model.Encode.Apply(taps, model.Taps.Count, mixInputs, mixStride, keys.Length, floor: 0);
        model.Mix.Apply(mixInputs, mixStride, decideInputs, decideStride, keys.Length, floor: 0);
        model.Update.Apply(decideInputs, decideStride, updates, model.Update.Outputs, keys.Length);
        for (int row = 0; row < keys.Length; row++)
        {
            Remember(keys[row], row);
        }

        model.Decide.Apply(decideInputs, decideStride, outputs, model.Decide.Outputs, keys.Length);
        Reset();
        Span<float> squashed = stackalloc float[Widest];
        for (int row = 0; row < keys.Length; row++)
        {
            Store(squashed, 0, Sigmoid(Load(Outputs(row), 0)));
            messages[Margin + keys[row]] = new Vector4(squashed);
            wasActive[keys[row]] = true;
        }
    }

    /// <summary>Fills one row of every layer's input and bias. A key that has just woken starts with an empty memory.</summary>
    private void LayOut(FeatureMap features, int key, int row)
    {
        model.Taps.Read(features, key, taps.AsSpan(row * model.Taps.Count));
        model.MixBias.CopyTo(decideInputs.AsSpan(row * model.Decide.Inputs));
        model.UpdateBias.CopyTo(updates.AsSpan(row * model.Update.Outputs));
        model.DecideBias.CopyTo(outputs.AsSpan(row * model.Decide.Outputs));

        int encodedLength = conditionBias.Length, at = Margin + key;
        var input = mixInputs.AsSpan(row * model.Mix.Inputs, model.Mix.Inputs);
        conditionBias.CopyTo(input);
        Kernels.AddScaled(input[..encodedLength], 1, model.KeyBiases.AsSpan(key * encodedLength));
        var memory = memories.AsSpan(key * memoryLength, memoryLength);
        if (!wasActive[key])
        {
            memory.Clear();
        }

        memory.CopyTo(input[encodedLength..]);
        var context = System.Runtime.InteropServices.MemoryMarshal.Cast<float, Vector4>(input[(encodedLength + memoryLength)..]);
        for (int i = 0; i < model.RelativeSemitones.Length; i++)
        {
            context[i] = messages[at + model.RelativeSemitones[i]];
        }

        context[^3] = sumsBelow[^1];
        context[^2] = sumsBelow[at];
        context[^1] = sumsBelow[at + NearbySemitones + 1] - sumsBelow[at - NearbySemitones];
    }

    private void Remember(int key, int row)
    {
        var memory = memories.AsSpan(key * memoryLength, memoryLength);
        var update = updates.AsSpan(row * model.Update.Outputs, 2 * memoryLength);
        var copy = decideInputs.AsSpan(row * model.Decide.Inputs + model.Mix.Outputs, memoryLength);
        for (int i = 0; i < memoryLength; i += Count)
        {
            var old = Load(memory, i);
            var next = MultiplyAdd(Sigmoid(Load(update, i)), Clamp(Load(update, memoryLength + i), -2, 2) - old, old);
            Store(memory, i, next);
            Store(copy, i, next);
        }
    }
}
