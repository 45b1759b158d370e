using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Blind;

/// <summary>P_K(τ | z): one voice's spectrum, the same at every pitch, learned by stepwise EM with forgetting.</summary>
internal sealed class VoiceKernel
{
    public const int Length = 208;

    /// <summary>The τ that a voice's position refers to. Partials may lie a twelfth below it and four octaves above.</summary>
    public const int Origin = 56;

    /// <summary>An even share that is never unlearned, so that a new partial can enter.</summary>
    private const float Floor = 0.15f;

    private readonly float[] counts = new float[Length];
    private readonly float[] shape = new float[Length];
    private readonly float[] reversed = new float[Length];

    public ReadOnlySpan<float> Shape => shape;

    /// <summary>From the last τ to the first, which turns the convolution into a dot product.</summary>
    public ReadOnlySpan<float> Reversed => reversed;

    /// <summary>One partial, and no opinion about the others.</summary>
    public void Reset()
    {
        Array.Fill(counts, 1f / Length);
        counts[Origin] += 1;
        Update(1);
    }

    /// <summary>Adds a frame's expected count at one τ.</summary>
    public void Count(int tau, float mass) => counts[tau] += mass;

    /// <summary>Makes another τ the origin.</summary>
    public void Shift(int bins)
    {
        for (int tau = 0; tau < Length; tau++)
        {
            shape[tau] = tau + bins is >= 0 and < Length ? counts[tau + bins] : 0;
        }

        shape.CopyTo(counts, 0);
        Update(1);
    }

    /// <summary>The M-step, from counts that have first faded by the given factor.</summary>
    public void Update(float retention)
    {
        Kernels.Scale(counts, retention);
        for (int tau = 0; tau < Length; tau++)
        {
            // Peaks are rounded to whole bins, so each count is as good for its neighbours.
            float neighbours = counts[Math.Max(0, tau - 1)] + counts[Math.Min(Length - 1, tau + 1)];
            shape[tau] = counts[tau] + 0.3f * neighbours + 1e-9f;
        }

        float scale = (1 - Floor) / Kernels.Sum(shape);
        for (int tau = 0; tau < Length; tau++)
        {
            reversed[Length - 1 - tau] = shape[tau] = shape[tau] * scale + Floor / Length;
        }
    }
}
