using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Fused;

/// <summary>A tiny network that looks at every key and wakes the note network only where a note may be.</summary>
internal sealed class KeyGate(FusedModel model)
{
    /// <summary>Under overload, only this many keys are woken.</summary>
    private const int MostActiveUnderLoad = 12;

    /// <summary>A key this far under waking dozes: it takes several hops to get there, unless there is an attack.</summary>
    private const float DozingLogits = 2.5f;

    /// <summary>A rise of the whole spectrum by this much may be any key's attack.</summary>
    private const float AttackDb = 3;

    /// <summary>A dozing key is looked at once in this many hops, a power of two.</summary>
    private const int DozeHops = 4;

    private readonly float[] taps = new float[model.GateHidden.InputRoom(Grid.Keys)];
    private readonly float[] hidden = new float[Grid.KeySlots * model.GateHidden.Outputs];
    private readonly float[] logits = new float[Grid.Keys];
    private readonly float[] stirs = new float[Grid.Keys];
    private readonly int[] remainingHops = new int[Grid.Keys];
    private readonly int[] active = new int[Grid.Keys];
    private int turn;

    /// <summary>The log-odds that each key sounds, but for a constant.</summary>
    public ReadOnlySpan<float> Logits => logits;

    /// <summary>Positive where a note may just have begun on the key.</summary>
    public ReadOnlySpan<float> Stirs => stirs;

    public void Use(FusedModel ear) => model = ear;

    public void Reset()
    {
        Array.Clear(remainingHops);
        Array.Fill(logits, model.WakeLogit);
        turn = 0;
    }

    /// <summary>The indices of the keys that are awake, in rising order.</summary>
    public ReadOnlySpan<int> Select(FeatureMap features, Evidence evidence, bool reduceWork) =>
        evidence.IsIdle ? [] : Select(features, mayDoze: evidence.Attack.StrengthDb < AttackDb, reduceWork);

    public ReadOnlySpan<int> Select(FeatureMap features, bool mayDoze, bool reduceWork)
    {
        Look(features, mayDoze);
        int count = 0;
        for (int key = 0; key < Grid.Keys; key++)
        {
            bool awake = logits[key] > (remainingHops[key] > 0 ? model.StayLogit : model.WakeLogit);
            remainingHops[key] = awake ? model.HoldHops : Math.Max(0, remainingHops[key] - 1);
            if (remainingHops[key] > 0)
            {
                active[count++] = key;
            }
        }

        for (; count > (reduceWork ? MostActiveUnderLoad : model.MostActive); count--)
        {
            DropLeastLikely(active.AsSpan(0, count));
        }

        return active.AsSpan(0, count);
    }

    private void Look(FeatureMap features, bool mayDoze)
    {
        int inputs = model.GateTaps.Count, width = model.GateHidden.Outputs, rows = 0;
        var (biases, units) = (model.GateKeyBiases, hidden);
        Span<int> keys = stackalloc int[Grid.KeySlots];
        turn = (turn + 1) & (DozeHops - 1);
        for (int key = 0; key < Grid.Keys; key++)
        {
            keys[rows] = key;
            rows += !mayDoze | logits[key] > model.WakeLogit - DozingLogits | (key & (DozeHops - 1)) == turn ? 1 : 0;
        }

        for (int row = 0; row < rows; row++)
        {
            model.GateTaps.Read(features, keys[row], taps.AsSpan(row * inputs));
            for (int i = 0; i < width; i += Count)
            {
                Store(units, row * width + i, Load(biases, keys[row] * width + i));
            }
        }

        model.GateHidden.Apply(taps, inputs, hidden, width, rows, floor: 0);
        for (int first = 0; first < rows; first += 4)
        {
            var sounds = Kernels.DotFour(model.GateOutput.AsSpan(0, width), units.AsSpan(first * width), width);
            var begun = Kernels.DotFour(model.GateOutput.AsSpan(width), units.AsSpan(first * width), width);
            for (int row = first; row < Math.Min(first + 4, rows); row++)
            {
                (logits[keys[row]], stirs[keys[row]]) = (sounds[row - first], begun[row - first] - model.StirLogit);
            }
        }
    }

    private void DropLeastLikely(Span<int> keys)
    {
        int least = 0;
        for (int i = 1; i < keys.Length; i++)
        {
            least = logits[keys[i]] < logits[keys[least]] ? i : least;
        }

        remainingHops[keys[least]] = 0;
        keys[(least + 1)..].CopyTo(keys[least..]);
    }
}
