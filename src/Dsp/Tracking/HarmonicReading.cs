using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>A note's exact pitch and level, read from the instantaneous frequencies of its first harmonics.</summary>
/// <param name="Pitch">Their weighted mean.</param>
/// <param name="DeviationSemitones">Its standard error; large where the harmonics are unsteady or shared with other notes.</param>
/// <param name="LagSeconds">How long ago that pitch held.</param>
/// <param name="LevelDb">The harmonics' summed power.</param>
internal readonly record struct HarmonicReading(float Pitch, float DeviationSemitones, float LagSeconds, float LevelDb)
{
    private const int Harmonics = 6;
    private const float ReachSemitones = 0.45f;
    private const float BestDeviationSemitones = 0.02f;

    private static readonly float[] Intervals = [.. Enumerable.Range(1, Harmonics).Select(Grid.HarmonicSemitones)];

    private static readonly float[] Lags =
        [.. Enumerable.Range(0, Grid.Bins).Select(bin => (float)SlidingCqt.SharpLagSeconds(Grid.Hz(Grid.PitchOfBin(bin), 440)))];

    public static HarmonicReading Near(float pitch, Spectrum spectrum)
    {
        float power = 1e-14f, possible = 1e-14f, weights = 1e-18f, misses = 0, lags = 0;
        for (int i = 0; i < Harmonics; i++)
        {
            int bin = Math.Max(0, (int)(Grid.BinOfPitch(pitch + Intervals[i]) + 0.5f));
            if (bin >= Grid.Bins)
            {
                break;
            }

            power += MathF.Exp(spectrum.FastDb[bin] * 0.230259f);

            // Stiff strings stretch their upper partials, so the lower ones count for more.
            float strength = spectrum.Sharp[bin] / (i + 1), steadiness = 1 - spectrum.Unsteadiness[bin];
            float miss = Grid.PitchOfBin(bin) + spectrum.SharpDetuning[bin] - Intervals[i] - pitch;
            float weight = Math.Abs(miss) < ReachSemitones ? strength * steadiness * steadiness : 0;
            (possible, weights, misses, lags) = (possible + strength, weights + weight, misses + weight * miss, lags + weight * Lags[bin]);
        }

        return new(pitch + misses / weights, Math.Min(10, BestDeviationSemitones * possible / weights), lags / weights, 10 * MathF.Log10(power));
    }
}
