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
    private const float ReachSemitones = 0.7f;
    private const float SharpDeviationSemitones = 0.015f;
    private const float FastDeviationSemitones = 0.025f;

    /// <summary>Below C3 a fast filter holds more than one harmonic.</summary>
    private const float LowestFastPitch = 47.5f;

    private static readonly float[] Intervals = [.. Enumerable.Range(1, Harmonics).Select(Grid.HarmonicSemitones)];
    private static readonly float[] SharpLags = Lags(SlidingCqt.SharpBandwidthHz);
    private static readonly float[] FastLags = Lags(SlidingCqt.FastBandwidthHz);

    /// <param name="pitch">A guess.</param>
    /// <param name="spectrum">This hop's.</param>
    /// <param name="isAlone">With no other notes to keep apart, the fast filters serve, and they follow any vibrato.</param>
    public static HarmonicReading Near(float pitch, Spectrum spectrum, bool isAlone)
    {
        bool isFast = isAlone && pitch >= LowestFastPitch;
        var (detunings, binLags) = isFast ? (spectrum.FastDetuning, FastLags) : (spectrum.SharpDetuning, SharpLags);
        float power = 1e-14f, possible = 1e-14f, weights = 1e-18f, misses = 0, lags = 0;
        for (int i = 0; i < Harmonics; i++)
        {
            int bin = Math.Max(0, (int)(Grid.BinOfPitch(pitch + Intervals[i]) + 0.5f));
            if (bin >= Grid.Bins)
            {
                break;
            }

            // Stiff strings stretch their upper partials, so the lower ones count for more.
            float amplitude = MathF.Exp(spectrum.FastDb[bin] * 0.115129f), strength = (isFast ? amplitude : spectrum.Sharp[bin]) / (i + 1);
            float steadiness = isFast ? 1 : 1 - spectrum.Unsteadiness[bin];
            float miss = Grid.PitchOfBin(bin) + detunings[bin] - Intervals[i] - pitch;
            float weight = Math.Abs(miss) < ReachSemitones ? strength * steadiness * steadiness * steadiness : 0;
            (power, possible, weights) = (power + amplitude * amplitude, possible + strength, weights + weight);
            (misses, lags) = (misses + weight * miss, lags + weight * binLags[bin]);
        }

        float deviation = Math.Min(10, (isFast ? FastDeviationSemitones : SharpDeviationSemitones) * possible / weights);
        return new(pitch + misses / weights, deviation, lags / weights, 10 * MathF.Log10(power));
    }

    private static float[] Lags(Func<double, double> bandwidthHz) =>
        [.. Enumerable.Range(0, Grid.Bins).Select(bin => (float)SlidingCqt.LagSeconds(bandwidthHz(Grid.Hz(Grid.PitchOfBin(bin), 440))))];
}
