using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Plca;

/// <summary>
/// One pitch's factors in Benetos and Dixon's equation 1: source contribution P(s | p), sound state P(q | p) and
/// shift P(f | p). Their product with the templates is kept as one kernel, so that updating P(p) costs two passes over it.
/// </summary>
/// <param name="dictionary">The templates.</param>
/// <param name="keyIndex">The pitch.</param>
/// <param name="kernel">Where the kernel is kept: a value for each bin.</param>
internal sealed class PitchComponent(TemplateDictionary dictionary, int keyIndex, ArraySegment<float> kernel)
{
    private const int States = InstrumentTemplates.States;
    private const int Shifts = Grid.BinsPerSemitone;
    private const float SourceSparsity = 1.1f;
    private const float LeastShare = 0.02f;

    /// <summary>One hop is one observation, but of many bins: this sharpens it against the transitions.</summary>
    private const float ObservationWeight = 8;

    private readonly float[] sources = new float[TemplateDictionary.MostSources];
    private readonly float[] states = new float[States];
    private readonly float[] shifts = new float[Shifts];

    /// <summary>The templates are empty below this bin, which starts a vector.</summary>
    public int FirstBin { get; } = Math.Max(0, Grid.BinOfKeyIndex(keyIndex) - 8) / Lanes.Widest * Lanes.Widest;

    /// <summary>Whether the factors have left their priors.</summary>
    public bool IsAdapted { get; private set; }

    public float AttackProbability => states[0];

    public float DecayProbability => states[2];

    public float ShiftSemitones => (shifts[2] - shifts[0]) / Grid.BinsPerSemitone;

    /// <summary>P(q' | q) between refinements, row by row: ergodic, as in the paper, and leaning from attack to decay.</summary>
    private static ReadOnlySpan<float> Transitions => [0.75f, 0.22f, 0.03f, 0.02f, 0.94f, 0.04f, 0.03f, 0.03f, 0.94f];

    public void Reset(Span<float> scratch)
    {
        sources.AsSpan().Fill(1f / dictionary.SourceCount(keyIndex));
        (states[0], states[1], states[2]) = (0.5f, 0.4f, 0.1f);
        (shifts[0], shifts[1], shifts[2]) = (0.2f, 0.6f, 0.2f);
        Rebuild(scratch, default);
        IsAdapted = false;
    }

    /// <summary>One EM step on the factors (equations 11 and 13) and one forward step of the sound-state HMM (equation 7).</summary>
    /// <param name="ratio">V(ω) over the model's reconstruction, with one bin of padding on each side.</param>
    /// <param name="scratch">Room for the bins and the same padding.</param>
    public void Refine(ReadOnlySpan<float> ratio, Span<float> scratch)
    {
        var unshifted = scratch[FirstBin..Grid.Bins];
        unshifted.Clear();
        for (int shift = 0; shift < Shifts; shift++)
        {
            Kernels.AddScaled(unshifted, shifts[shift], ratio[(FirstBin + shift)..]);
        }

        Span<float> stateFits = stackalloc float[States];
        var playable = sources.AsSpan(0, dictionary.SourceCount(keyIndex));
        for (int source = 0; source < playable.Length; source++)
        {
            float sourceFit = 0;
            for (int state = 0; state < States; state++)
            {
                float fit = playable[source] * Kernels.Dot(unshifted, dictionary.Template(keyIndex, source, state)[FirstBin..]);
                stateFits[state] += fit;
                sourceFit += states[state] * fit;
            }

            playable[source] = MathF.Pow(sourceFit, SourceSparsity);
        }

        Normalise(playable);
        FilterStates(stateFits);
        Rebuild(scratch, ratio);
        IsAdapted = true;
    }

    /// <summary>To a sum of 1, with a floor, since a multiplicative update can never revive a zero.</summary>
    private static void Normalise(Span<float> shares)
    {
        float sum = 1e-30f;
        foreach (float share in shares)
        {
            sum += share;
        }

        foreach (ref float share in shares)
        {
            share = (share / sum + LeastShare) / (1 + LeastShare * shares.Length);
        }
    }

    private void FilterStates(Span<float> fits)
    {
        Normalise(fits);
        for (int state = 0; state < States; state++)
        {
            float predicted = 0;
            for (int earlier = 0; earlier < States; earlier++)
            {
                predicted += states[earlier] * Transitions[earlier * States + state];
            }

            fits[state] = predicted * MathF.Pow(fits[state], ObservationWeight);
        }

        Normalise(fits);
        fits.CopyTo(states);
    }

    /// <summary>Mixes the templates, updates the shifts against the ratio if there is one, and convolves the two.</summary>
    private void Rebuild(Span<float> scratch, ReadOnlySpan<float> ratio)
    {
        scratch[FirstBin..].Clear();
        var mixed = scratch[(FirstBin + 1)..(Grid.Bins + 1)];
        for (int source = 0; source < dictionary.SourceCount(keyIndex); source++)
        {
            for (int state = 0; state < States; state++)
            {
                Kernels.AddScaled(mixed, sources[source] * states[state], dictionary.Template(keyIndex, source, state)[FirstBin..]);
            }
        }

        if (!ratio.IsEmpty)
        {
            for (int shift = 0; shift < Shifts; shift++)
            {
                shifts[shift] *= Kernels.Dot(mixed, ratio[(FirstBin + shift)..]);
            }

            Normalise(shifts);
        }

        var shifted = kernel.AsSpan(FirstBin);
        shifted.Clear();
        for (int shift = 0; shift < Shifts; shift++)
        {
            Kernels.AddScaled(shifted, shifts[shift], scratch[(FirstBin + 2 - shift)..]);
        }
    }
}
