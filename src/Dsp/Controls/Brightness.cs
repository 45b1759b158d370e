using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Controls;

/// <summary>A note's spectral centroid in harmonics, c = Σ n·aₙ / Σ aₙ, as log c / log 6.</summary>
internal static class Brightness
{
    private const int Harmonics = 12;
    private const float BrightestCentroid = 6;

    private static readonly float[] Intervals = [.. Enumerable.Range(1, Harmonics).Select(Grid.HarmonicSemitones)];

    public static float Of(float pitch, Spectrum spectrum)
    {
        float sum = 1e-9f, moment = sum;
        for (int i = 0; i < Harmonics && (int)(Grid.BinOfPitch(pitch + Intervals[i]) + 0.5f) is var bin and < Grid.Bins; i++)
        {
            float amplitude = spectrum.Mid[Math.Max(0, bin)];
            (sum, moment) = (sum + amplitude, moment + (i + 1) * amplitude);
        }

        return Math.Min(1, MathF.Log(moment / sum) / MathF.Log(BrightestCentroid));
    }
}
