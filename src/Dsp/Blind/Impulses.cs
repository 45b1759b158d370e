using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Blind;

/// <summary>The paper's two additions to shift-invariant PLCA. Tests leave them out, to measure what they bring.</summary>
[Flags]
internal enum BlindConstraints
{
    None = 0,
    SlidingGaussianPrior = 1,
    Smoothing = 2,
    Both = SlidingGaussianPrior | Smoothing,
}

/// <summary>
/// P(z)·P_I(f', t | z) for one frame (Mysore and Smaragdis 2009, sections 2.2 to 2.4), by EM with the kernels held still:
/// V(f) ≈ Σ_z Σ_τ P_K(τ | z)·P(z)·P_I(f - τ | z).
/// </summary>
internal sealed class Impulses(VoiceKernel[] kernels, BlindConstraints constraints)
{
    private const int Steps = 6;
    private const int FreeSteps = 2;
    private const int LeanBins = 2;
    private const int Padding = VoiceKernel.Length - 1 - VoiceKernel.Origin;
    private const int Slots = Grid.Bins + VoiceKernel.Length;

    /// <summary>ρ, as the prior's share of each M-step.</summary>
    private const float PriorShare = 0.4f;
    private const float SmoothingDeviationBins = 30;

    /// <summary>The smoothing Gaussian stands on this floor, so that a leap or an entry after a rest stays possible.</summary>
    private const float SmoothingFloor = 0.03f;

    /// <summary>What an even noise explains of each bin.</summary>
    private const float Noise = 0.1f / Grid.Bins;

    private readonly float[] impulses = new float[BlindDetector.MostVoices * Slots];
    private readonly float[] gains = new float[BlindDetector.MostVoices * Slots];
    private readonly float[] smoothing = new float[2 * Grid.Bins];
    private int voices;

    private static ReadOnlySpan<float> SlidingGaussian => [0.15f, 0.7f, 0.15f];

    public void Configure(int voiceCount)
    {
        voices = voiceCount;
        for (int i = 0; i < smoothing.Length; i++)
        {
            float distance = (i - Grid.Bins) / SmoothingDeviationBins;
            smoothing[i] =
                constraints.HasFlag(BlindConstraints.Smoothing) ? SmoothingFloor + MathF.Exp(-Math.Min(distance * distance / 2, 20)) : 1;
        }
    }

    /// <summary>Finds each voice's μ in the frame, given where it was just before.</summary>
    public void Explain(PeakFrame frame, ReadOnlySpan<float> before)
    {
        for (int voice = 0; voice < voices; voice++)
        {
            Impulse(voice).Fill(1f / (voices * Grid.Bins));
        }

        for (int step = 0; step < Steps; step++)
        {
            Expect(frame);
            for (int voice = 0; voice < voices; voice++)
            {
                // Each voice leans its own way, or two that met with equal kernels could never part.
                int centre = Math.Clamp((int)before[voice] + LeanBins * (voices - 1 - 2 * voice), 0, Grid.Bins);
                Maximise(voice, smoothing.AsSpan(Grid.Bins - centre, Grid.Bins), step);
            }
        }

        for (int voice = 0; voice < voices; voice++)
        {
            var impulse = Impulse(voice);
            int peak = Peak(impulse);
            frame.Positions[voice] = peak + (impulse[peak + 1] - impulse[peak - 1]) / (Around(impulse, peak) + 1e-20f);
        }
    }

    /// <summary>P(z) in the frame that was last explained.</summary>
    public float Share(int voice) => Kernels.Sum(Impulse(voice));

    /// <summary>Gives the kernels the expected counts Σ_f V(f)·R(f, τ, z) of the frame that was last explained.</summary>
    public void Teach(PeakFrame frame)
    {
        Span<float> counts = stackalloc float[VoiceKernel.Length];
        for (int voice = 0; voice < voices; voice++)
        {
            counts.Clear();
            for (int i = 0; i < frame.Bins.Length; i++)
            {
                Kernels.AddScaled(counts, frame.Masses[i] / Model(frame.Bins[i]), impulses.AsSpan(voice * Slots + frame.Bins[i]));
            }

            for (int i = 0; i < counts.Length; i++)
            {
                kernels[voice].Count(VoiceKernel.Length - 1 - i, counts[i] * kernels[voice].Reversed[i]);
            }
        }
    }

    private static int Peak(ReadOnlySpan<float> impulse) => Math.Clamp(impulse.IndexOf(Kernels.Maximum(impulse)), 1, Grid.Bins - 2);

    private static float Around(ReadOnlySpan<float> impulse, int bin) => impulse[bin - 1] + impulse[bin] + impulse[bin + 1];

    private Span<float> Impulse(int voice) => impulses.AsSpan(voice * Slots + Padding, Grid.Bins);

    private float Model(int bin)
    {
        float model = Noise;
        for (int voice = 0; voice < voices; voice++)
        {
            model += Kernels.Dot(kernels[voice].Reversed, impulses.AsSpan(voice * Slots + bin));
        }

        return model;
    }

    private void Expect(PeakFrame frame)
    {
        gains.AsSpan(0, voices * Slots).Clear();
        for (int i = 0; i < frame.Bins.Length; i++)
        {
            float ratio = frame.Masses[i] / Model(frame.Bins[i]);
            for (int voice = 0; voice < voices; voice++)
            {
                Kernels.AddScaled(gains.AsSpan(voice * Slots + frame.Bins[i], VoiceKernel.Length), ratio, kernels[voice].Reversed);
            }
        }
    }

    private void Maximise(int voice, ReadOnlySpan<float> nearness, int step)
    {
        Span<float> impulse = Impulse(voice), gain = gains.AsSpan(voice * Slots + Padding, Grid.Bins);
        float mass = Kernels.Dot(impulse, gain);
        for (int bin = 0; bin < Grid.Bins; bin += Count)
        {
            Store(impulse, bin, Max(Load(impulse, bin) * Load(gain, bin) * Load(nearness, bin), 1e-12f));
        }

        // The first steps are left free: a peak chosen from so flat a distribution would be chance.
        float priorShare = constraints.HasFlag(BlindConstraints.SlidingGaussianPrior) && step >= FreeSteps ? PriorShare : 0;
        Kernels.Scale(impulse, (1 - priorShare) * (mass + 1e-6f) / Kernels.Sum(impulse));
        for (int i = 0, peak = Peak(impulse); i < SlidingGaussian.Length; i++)
        {
            impulse[peak - 1 + i] += priorShare * mass * SlidingGaussian[i];
        }
    }
}
