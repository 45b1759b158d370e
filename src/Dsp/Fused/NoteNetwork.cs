using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Fused;

/// <summary>
/// One recurrent cell, run for each active key with the same weights; <c>training/unrolled.py</c> is its twin.
/// <code>
/// encoded  = relu(E·taps + register + condition)
/// mixed    = relu(M·[encoded, memory, what related keys said a hop ago, the last seconds' history])
/// memory  += sigmoid(O·mixed)·(clamp(P·mixed) - memory)
/// outputs  = D·[mixed, memory]; the first four, after a sigmoid, are what the key says
/// outputs += C·relu(J·[mixed, memory, what related keys say now])
/// </code>
/// </summary>
internal sealed class NoteNetwork
{
    public const int SoundingOutput = 0;
    public const int BegunOutput = 1;
    public const int WasSoundingOutput = KeyMessages.MessageLength;
    public const int BendOutput = WasSoundingOutput + 1;
    public const int FirstAgeOutput = BendOutput + 1;
    public const int AnswersOutput = FirstAgeOutput + 12;
    public const int LoudnessOutput = AnswersOutput + 1;

    private const int SoundKinds = 6;
    private const int VoiceClasses = 5;

    private readonly int memoryLength;
    private readonly float[] conditionBias;
    private readonly float[] taps;
    private readonly float[] mixInputs;
    private readonly float[] updates;

    /// <summary>The judge's inputs; the update and the decision read the start of each row.</summary>
    private readonly float[] cells;
    private readonly float[] judged;
    private readonly float[] outputs;
    private readonly float[] latestOutputs;
    private readonly (Vector4 Message, float BendSemitones)[] latestSaid = new (Vector4, float)[Grid.Keys];
    private readonly float[] memories;
    private readonly bool[] wasActive = new bool[Grid.Keys];
    private readonly KeyMessages messages;
    private readonly PlayingHistory history = new();
    private FusedModel model;

    public NoteNetwork(FusedModel model)
    {
        this.model = model;
        int rows = model.MostActive;
        (memoryLength, messages) = (model.Update.Outputs / 2, new(model.RelativeSemitones));
        conditionBias = new float[model.Encode.Outputs];
        taps = new float[model.Encode.InputRoom(rows)];
        mixInputs = new float[model.Mix.InputRoom(rows)];
        cells = new float[model.Judge.InputRoom(rows)];
        judged = new float[model.Correct.InputRoom(rows)];
        updates = new float[(rows + DenseLayer.RowTile) * model.Update.Outputs];
        outputs = new float[(rows + DenseLayer.RowTile) * model.Decide.Outputs];
        latestOutputs = new float[Grid.Keys * model.Decide.Outputs];
        memories = new float[Grid.Keys * memoryLength];
    }

    /// <summary>The raw outputs of an awake key's latest turn.</summary>
    public ReadOnlySpan<float> Outputs(int key) => latestOutputs.AsSpan(key * model.Decide.Outputs, model.Decide.Outputs);

    public void Use(FusedModel ear, SoundKind sound, int voices)
    {
        model = ear;
        int length = conditionBias.Length;
        model.ConditionBiases.AsSpan((int)sound * length, length).CopyTo(conditionBias);
        Kernels.AddScaled(conditionBias, 1, model.ConditionBiases.AsSpan((SoundKinds + (voices < VoiceClasses ? voices : 0)) * length));
    }

    public void Reset()
    {
        Array.Clear(wasActive);
        messages.Clear();
        history.Reset();
    }

    /// <summary>Runs the cell for <paramref name="keys"/>. The other awake keys keep their memories, and repeat what they last said.</summary>
    public void Step(FeatureMap features, ReadOnlySpan<int> awake, ReadOnlySpan<int> keys)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            LayOut(features, keys[row], row);
        }

        int mixStride = model.Mix.Inputs, cellStride = model.Judge.Inputs, rows = keys.Length;
        model.Encode.Apply(taps, model.Taps.Count, mixInputs, mixStride, rows, floor: 0);
        model.Mix.Apply(mixInputs, mixStride, cells, cellStride, rows, floor: 0);
        model.Update.Apply(cells, cellStride, updates, model.Update.Outputs, rows);
        for (int row = 0; row < rows; row++)
        {
            Remember(keys[row], row);
        }

        model.Decide.Apply(cells, cellStride, outputs, model.Decide.Outputs, rows);
        Confer(awake, keys);
        model.Judge.Apply(cells, cellStride, judged, model.Correct.Inputs, rows, floor: 0);
        model.Correct.Apply(judged, model.Correct.Inputs, outputs, model.Decide.Outputs, rows);
        for (int row = 0, length = model.Decide.Outputs; row < rows; row++)
        {
            outputs.AsSpan(row * length, length).CopyTo(latestOutputs.AsSpan(keys[row] * length));
        }
    }

    /// <summary>Fills one row of every layer's input and bias. A key that has just woken starts with an empty memory.</summary>
    private void LayOut(FeatureMap features, int key, int row)
    {
        model.Taps.Read(features, key, taps.AsSpan(row * model.Taps.Count));
        model.MixBias.CopyTo(cells.AsSpan(row * model.Judge.Inputs));
        model.UpdateBias.CopyTo(updates.AsSpan(row * model.Update.Outputs));
        model.DecideBias.CopyTo(outputs.AsSpan(row * model.Decide.Outputs));
        model.JudgeBias.CopyTo(judged.AsSpan(row * model.Correct.Inputs));

        int encodedLength = conditionBias.Length;
        var input = mixInputs.AsSpan(row * model.Mix.Inputs, model.Mix.Inputs);
        conditionBias.CopyTo(input);
        Kernels.AddScaled(input[..encodedLength], 1, model.KeyBiases.AsSpan(key * encodedLength));
        var memory = memories.AsSpan(key * memoryLength, memoryLength);
        if (!wasActive[key])
        {
            memory.Clear();
        }

        memory.CopyTo(input[encodedLength..]);
        messages.Listen(key, input[(encodedLength + memoryLength)..]);
        history.Recall(key, input[^PlayingHistory.Length..]);
    }

    private void Remember(int key, int row)
    {
        var memory = memories.AsSpan(key * memoryLength, memoryLength);
        var update = updates.AsSpan(row * model.Update.Outputs, 2 * memoryLength);
        var copy = cells.AsSpan(row * model.Judge.Inputs + model.Mix.Outputs, memoryLength);
        for (int i = 0; i < memoryLength; i += Count)
        {
            var old = Load(memory, i);
            var next = MultiplyAdd(Sigmoid(Load(update, i)), Clamp(Load(update, memoryLength + i), -2, 2) - old, old);
            Store(memory, i, next);
            Store(copy, i, next);
        }
    }

    /// <summary>Every key says what it believes, and hears the others.</summary>
    private void Confer(ReadOnlySpan<int> awake, ReadOnlySpan<int> keys)
    {
        Span<float> said = stackalloc float[Widest];
        for (int row = 0; row < keys.Length; row++)
        {
            Store(said, 0, Sigmoid(Load(outputs, row * model.Decide.Outputs)));
            latestSaid[keys[row]] = (new(said), outputs[row * model.Decide.Outputs + BendOutput]);
        }

        Array.Clear(wasActive);
        messages.Clear();
        foreach (int key in awake)
        {
            var (message, bendSemitones) = latestSaid[key];
            messages.Say(key, message);
            history.Hear(key, message[SoundingOutput], message[BegunOutput], bendSemitones);
            wasActive[key] = true;
        }

        messages.Pool();
        history.Advance();
        for (int row = 0; row < keys.Length; row++)
        {
            messages.Listen(keys[row], cells.AsSpan(row * model.Judge.Inputs + model.Decide.Inputs));
            Kernels.AddScaled(outputs.AsSpan(row * model.Decide.Outputs, model.Decide.Outputs), 1, model.CorrectBias);
        }
    }
}
