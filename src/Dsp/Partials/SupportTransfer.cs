using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Partials;

/// <summary>
/// Support passes from each partial event to the events that could be its fundamental (Duan et al. 2007, section 2.2):
/// s_ij = R_ij·Q_ij·A_i·A_j. Instantaneous frequencies are exact enough to drop the paper's search over f' and its factor P.
/// </summary>
internal sealed class SupportTransfer
{
    private const int Capacity = PartialEvents.Capacity;
    private const int ShortestEventHops = 2;
    private const float HighestHarmonic = 12.5f;

    /// <summary>θ, 150 ms. A later or earlier event still counts for something: it may be shared with another note.</summary>
    private const float OnsetToleranceHops = 0.15f / Grid.HopSeconds;
    private const float OutOfStepWeight = 0.4f;

    /// <summary>σ, as a share of the harmonic number.</summary>
    private const float Tolerance = 0.012f;

    private readonly PartialEvents partials = new();
    private readonly float[] frequencies = new float[Capacity];
    private readonly float[] amplitudes = new float[Capacity];
    private readonly float[] ages = new float[Capacity];
    private readonly float[] received = new float[Capacity];
    private readonly float[] given = new float[Capacity];

    /// <summary>Σ_j s_ij of the best-supported event on each key.</summary>
    public float[] Received { get; } = new float[Grid.KeySlots];

    /// <summary>Σ_k s_ki of that event.</summary>
    public float[] Given { get; } = new float[Grid.KeySlots];

    /// <summary>That event's length in hops; 0 where a key has none.</summary>
    public float[] AgeHops { get; } = new float[Grid.KeySlots];

    /// <summary>That event's distance from the key.</summary>
    public float[] BendSemitones { get; } = new float[Grid.KeySlots];

    public void Reset() => partials.Reset();

    public void Update(Spectrum spectrum)
    {
        partials.Update(spectrum);
        var alive = partials.Alive;
        Array.Clear(amplitudes);
        Array.Clear(given);
        for (int i = 0; i < alive.Length; i++)
        {
            frequencies[i] = float.Exp2(alive[i].Pitch / 12);
            amplitudes[i] = alive[i].AgeHops >= ShortestEventHops ? alive[i].Amplitude : 0;
            ages[i] = alive[i].AgeHops + 1;
        }

        for (int i = 0; i < alive.Length; i++)
        {
            received[i] = amplitudes[i] > 0 ? Collect(i, alive.Length) : 0;
        }

        SummariseByKey(alive);
    }

    /// <summary>Equations 5 to 9 for one receiver; also books what each giver gave.</summary>
    private float Collect(int receiver, int count)
    {
        Vector<float> total = default, age = new(ages[receiver]);
        float perFundamental = 1 / frequencies[receiver];
        for (int j = 0; j < count; j += Count)
        {
            Vector<float> ratio = Load(frequencies, j) * perFundamental, harmonic = Clamp(Vector.Round(ratio), 2, HighestHarmonic);
            var miss = (ratio - harmonic) / (harmonic * Tolerance);

            // (1 - x²/4)⁴ stands in for Q = exp(-x²), and ends at exactly zero.
            var harmonicity = Max(Vector<float>.One - miss * miss * 0.25f, 0);
            harmonicity *= harmonicity;
            var overlap = Vector.MinNative(Load(ages, j) / age, Vector<float>.One);
            var inStep = Vector.LessThan(Vector.Abs(Load(ages, j) - age), new Vector<float>(OnsetToleranceHops));
            var support = harmonicity * harmonicity * overlap * Load(amplitudes, j) * amplitudes[receiver]
                * Vector.ConditionalSelect(inStep, Vector<float>.One, new Vector<float>(OutOfStepWeight));
            total += support;
            Store(given, j, Load(given, j) + support);
        }

        return Vector.Sum(total);
    }

    private void SummariseByKey(ReadOnlySpan<PartialEvent> alive)
    {
        Array.Clear(Received);
        Array.Clear(Given);
        Array.Clear(AgeHops);
        for (int i = 0; i < alive.Length; i++)
        {
            int key = (int)MathF.Round(alive[i].Pitch) - Grid.LowestKey;
            if (key is >= 0 and < Grid.Keys && amplitudes[i] > 0 && received[i] >= Received[key])
            {
                // An event counts as its own first harmonic, so that a pure tone has support too.
                Received[key] = received[i] + 0.5f * amplitudes[i] * amplitudes[i];
                (Given[key], AgeHops[key]) = (given[i], ages[i]);
                BendSemitones[key] = alive[i].Pitch - Grid.LowestKey - key;
            }
        }
    }
}
