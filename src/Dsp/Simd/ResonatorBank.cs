using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Simd;

/// <summary>
/// For each bin, four complex one-pole filters in a row: z_k[n] = p·z_k[n-1] + z_(k-1)[n], with z_0 the input and
/// p = r·e^(jω). The window of z_4 is the one-sided gamma shape C(n+3, 3)·r^n, and it slides block by block.
/// Within a block of N samples it keeps z_k[n]·p^-n, for which each stage is a plain running sum, and then multiplies by p^N.
/// </summary>
internal sealed class ResonatorBank(int bins)
{
    public const int Stages = 4;

    private readonly float[] inversePole = new float[2 * bins];
    private readonly float[] blockPole = new float[2 * bins];

    /// <summary>The a and b of p^-n = a·p^-(n-1) + b·p^-(n-2). They are real, so this is quicker than a complex product.</summary>
    private readonly float[] recurrence = new float[2 * bins];
    private readonly float[] state = new float[2 * Stages * bins];

    /// <summary>1 - r: the gain that brings one stage to unity at its centre.</summary>
    public float[] Damping { get; } = new float[bins];

    /// <summary>Every later block for this bin must have <paramref name="blockSamples"/>, an even number.</summary>
    public void Tune(int bin, double centreHz, double bandwidthHz, double rateHz, int blockSamples)
    {
        var exponent = Math.Tau * new Complex(-bandwidthHz, centreHz) / rateHz;
        Complex inverse = Complex.Exp(-exponent), block = Complex.Exp(exponent * blockSamples);
        (inversePole[bin], inversePole[bins + bin]) = ((float)inverse.Real, (float)inverse.Imaginary);
        (blockPole[bin], blockPole[bins + bin]) = ((float)block.Real, (float)block.Imaginary);
        (recurrence[bin], recurrence[bins + bin]) = ((float)(2 * inverse.Real), (float)-Math.Exp(-2 * exponent.Real));
        Damping[bin] = (float)(1 - Math.Exp(exponent.Real));
    }

    public void Reset() => Array.Clear(state);

    /// <summary>The real and imaginary parts of z_stage, for a vector of bins.</summary>
    public (Vector<float> Real, Vector<float> Imaginary) Output(int stage, int bin) =>
        (Load(state, (2 * stage - 2) * bins + bin), Load(state, (2 * stage - 1) * bins + bin));

    public void Advance(ReadOnlySpan<float> block, int firstBin, int endBin)
    {
        for (int bin = firstBin; bin < endBin; bin += Count)
        {
            Accumulate(block, bin);
            Vector<float> real = Load(blockPole, bin), imaginary = Load(blockPole, bins + bin);
            for (int at = bin; at < state.Length; at += 2 * bins)
            {
                Vector<float> re = Load(state, at), im = Load(state, at + bins);
                Store(state, at, re * real - im * imaginary);
                Store(state, at + bins, MultiplyAdd(re, imaginary, im * real));
            }
        }
    }

    /// <summary>It needs 15 of AVX2's 16 registers, so it stands alone and updates every value in place.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Accumulate(ReadOnlySpan<float> block, int bin)
    {
        Vector<float> a = Load(recurrence, bin), b = Load(recurrence, bins + bin);
        Vector<float> evenRe = Vector<float>.One, evenIm = default, oddRe = Load(inversePole, bin), oddIm = Load(inversePole, bins + bin);
        Span<float> z = state.AsSpan(bin);
        Vector<float> re1 = Load(z, 0), im1 = Load(z, bins), re2 = Load(z, 2 * bins), im2 = Load(z, 3 * bins);
        Vector<float> re3 = Load(z, 4 * bins), im3 = Load(z, 5 * bins), re4 = Load(z, 6 * bins), im4 = Load(z, 7 * bins);
        foreach (ref readonly var pair in MemoryMarshal.Cast<float, Vector2>(block))
        {
            var sample = new Vector<float>(pair.X);
            re1 = MultiplyAdd(sample, oddRe, re1);
            im1 = MultiplyAdd(sample, oddIm, im1);
            re4 += re3 += re2 += re1;
            im4 += im3 += im2 += im1;
            evenRe *= b;
            evenIm *= b;
            evenRe = MultiplyAdd(a, oddRe, evenRe);
            evenIm = MultiplyAdd(a, oddIm, evenIm);

            sample = new Vector<float>(pair.Y);
            re1 = MultiplyAdd(sample, evenRe, re1);
            im1 = MultiplyAdd(sample, evenIm, im1);
            re4 += re3 += re2 += re1;
            im4 += im3 += im2 += im1;
            oddRe *= b;
            oddIm *= b;
            oddRe = MultiplyAdd(a, evenRe, oddRe);
            oddIm = MultiplyAdd(a, evenIm, oddIm);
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
