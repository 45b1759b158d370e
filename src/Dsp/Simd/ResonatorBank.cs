using System.Numerics;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Simd;

/// <summary>
/// For each bin, four complex one-pole filters in a row: z_k[n] = p·z_k[n-1] + z_(k-1)[n], with z_0 the input and
/// p = r·e^(jω). The window of z_4 is the one-sided gamma shape C(n+3, 3)·r^n, and it slides sample by sample.
/// </summary>
internal sealed class ResonatorBank(int bins)
{
    public const int Stages = 4;

    private readonly float[] poleReal = new float[bins];
    private readonly float[] poleImaginary = new float[bins];
    private readonly float[] state = new float[2 * Stages * bins];

    /// <summary>1 - r: the gain that brings one stage to unity at its centre.</summary>
    public float[] Damping { get; } = new float[bins];

    public void Tune(int bin, double centreHz, double bandwidthHz, double rateHz)
    {
        double radius = Math.Exp(-Math.Tau * bandwidthHz / rateHz);
        var (sine, cosine) = Math.SinCos(Math.Tau * centreHz / rateHz);
        poleReal[bin] = (float)(radius * cosine);
        poleImaginary[bin] = (float)(radius * sine);
        Damping[bin] = (float)(1 - radius);
    }

    public void Reset() => Array.Clear(state);

    /// <summary>The real and imaginary parts of z_stage, for a vector of bins.</summary>
    public (Vector<float> Real, Vector<float> Imaginary) Output(int stage, int bin) =>
        (Load(state, (2 * stage - 2) * bins + bin), Load(state, (2 * stage - 1) * bins + bin));

    public void Advance(ReadOnlySpan<float> samples, int firstBin, int endBin)
    {
        for (int bin = firstBin; bin < endBin; bin += Count)
        {
            Vector<float> real = Load(poleReal, bin), imaginary = Load(poleImaginary, bin), negated = -imaginary;
            Span<float> z = state.AsSpan(bin);
            Vector<float> re1 = Load(z, 0), im1 = Load(z, bins), re2 = Load(z, 2 * bins), im2 = Load(z, 3 * bins);
            Vector<float> re3 = Load(z, 4 * bins), im3 = Load(z, 5 * bins), re4 = Load(z, 6 * bins), im4 = Load(z, 7 * bins);
            foreach (float sample in samples)
            {
                var next = MultiplyAdd(re1, real, MultiplyAdd(im1, negated, new Vector<float>(sample)));
                im1 = MultiplyAdd(im1, real, re1 * imaginary);
                re1 = next;
                next = MultiplyAdd(re2, real, MultiplyAdd(im2, negated, re1));
                im2 = MultiplyAdd(im2, real, MultiplyAdd(re2, imaginary, im1));
                re2 = next;
                next = MultiplyAdd(re3, real, MultiplyAdd(im3, negated, re2));
                im3 = MultiplyAdd(im3, real, MultiplyAdd(re3, imaginary, im2));
                re3 = next;
                next = MultiplyAdd(re4, real, MultiplyAdd(im4, negated, re3));
                im4 = MultiplyAdd(im4, real, MultiplyAdd(re4, imaginary, im3));
                re4 = next;
            }

            Store(z, 0, re1);
            Store(z, bins, im1);
            Store(z, 2 * bins, re2);
            Store(z, 3 * bins, im2);
            Store(z, 4 * bins, re3);
            Store(z, 5 * bins, im3);
            Store(z, 6 * bins, re4);
            Store(z, 7 * bins, im4);
        }
    }
}
