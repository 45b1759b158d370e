using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Attack;

/// <summary>
/// The attack part of Wu et al. 2011 (equations 8 and 9): a short burst whose spectrum is a sum of broad Gaussians
/// in log-frequency. Their weights α_j are fitted to the rise in decibels, where a few partials count for little
/// and a pick, a hammer, a consonant or a drum, which lifts every bin, counts in full.
/// </summary>
internal sealed class AttackEvidence
{
    public const int Bands = 8;

    private const float RangeDb = 75;
    private const int RiseHops = 2;
    private const float TraceRetention = 0.88f;

    private readonly float[] shapes = new float[Bands * Grid.Bins];
    private readonly float[] earlierDb = new float[RiseHops * Grid.Bins];
    private readonly float[] audibleDb = new float[Grid.Bins];
    private readonly float[] growthDb = new float[Grid.Bins];
    private int oldest;

    public AttackEvidence()
    {
        const float spacing = (float)Grid.Bins / Bands;
        for (int band = 0; band < Bands; band++)
        {
            var shape = shapes.AsSpan(band * Grid.Bins, Grid.Bins);
            for (int bin = 0; bin < Grid.Bins; bin++)
            {
                float distance = (bin - (band + 0.5f) * spacing) / (0.5f * spacing);
                shape[bin] = MathF.Exp(-Math.Min(distance * distance / 2, 20));
            }

            Kernels.Scale(shape, 1 / Kernels.Sum(shape));
        }

        Reset();
    }

    /// <summary>Each fast bin's change over the last 16 ms.</summary>
    public float[] RiseDb { get; } = new float[Grid.Bins];

    /// <summary>α_j: the mean rise in each band, an octave apart.</summary>
    public float[] BandRiseDb { get; } = new float[Bands];

    /// <summary>The mean level in each band relative to the reference: mostly that of the floor between the partials.</summary>
    public float[] BandFloorDb { get; } = new float[Bands];

    /// <summary>The mean rise over all bands.</summary>
    public float StrengthDb { get; private set; }

    /// <summary>The strength's recent peak, fading in about 60 ms: a pitch that shows only now can still find its attack.</summary>
    public float TraceDb { get; private set; }

    public void Reset()
    {
        Array.Fill(earlierDb, -200);
        (oldest, TraceDb) = (0, 0);
    }

    public void Update(Spectrum spectrum)
    {
        var earlier = earlierDb.AsSpan(oldest * Grid.Bins, Grid.Bins);
        oldest = (oldest + 1) % RiseHops;
        float floorDb = spectrum.ReferenceDb - RangeDb;
        for (int bin = 0; bin < Grid.Bins; bin += Count)
        {
            Vector<float> now = Max(Load(spectrum.FastDb, bin), floorDb), rise = now - Max(Load(earlier, bin), floorDb);
            Store(earlier, bin, now);
            Store(audibleDb, bin, now);
            Store(RiseDb, bin, rise);
            Store(growthDb, bin, Max(rise, 0));
        }

        StrengthDb = 0;
        for (int band = 0; band < Bands; band++)
        {
            BandRiseDb[band] = Kernels.Dot(growthDb, shapes.AsSpan(band * Grid.Bins));
            BandFloorDb[band] = Kernels.Dot(audibleDb, shapes.AsSpan(band * Grid.Bins)) - spectrum.ReferenceDb;
            StrengthDb += BandRiseDb[band] / Bands;
        }

        TraceDb = Math.Max(Math.Max(StrengthDb, 1e-3f), TraceDb * TraceRetention);
    }
}
