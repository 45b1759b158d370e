using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>How one partial's power spreads over the sharp bins: the front end's own response, where Wu et al. have a Gaussian.</summary>
internal static class PartialShape
{
    /// <summary>The bins on either side that are modelled.</summary>
    public const int ReachBins = 3;

    private static readonly float[] BandwidthsPerBin = [.. Enumerable.Range(0, Grid.Bins).Select(Steepness)];

    /// <summary>(1 + (Δf / bandwidth)²)^-stages, for a partial that far from the bin's centre.</summary>
    public static float Gain(int bin, float distanceBins)
    {
        float detuning = distanceBins * BandwidthsPerBin[bin], stage = 1 + detuning * detuning;
        stage *= stage;
        return 1 / (stage * stage);
    }

    /// <summary>Adds a partial of that power to a spectrum that is padded by <see cref="Lanes.Widest"/> at the top.</summary>
    public static void Add(Span<float> power, float positionBins, float partialPower)
    {
        int nearest = (int)(positionBins + 0.5f), first = Math.Max(0, nearest - ReachBins);
        for (int offset = 0; offset <= 2 * ReachBins; offset += Lanes.Count)
        {
            var detuning = (Vector<float>.Indices + new Vector<float>(first + offset - positionBins))
                * BandwidthsPerBin[nearest];
            var stage = Lanes.MultiplyAdd(detuning, detuning, Vector<float>.One);
            stage *= stage;
            Lanes.Store(power, first + offset, Lanes.Load(power, first + offset) + new Vector<float>(partialPower) / (stage * stage));
        }
    }

    private static float Steepness(int bin)
    {
        double centreHz = Grid.Hz(Grid.PitchOfBin(bin), 440);
        return (float)(centreHz * Math.Log(2) / (12 * Grid.BinsPerSemitone) / SlidingCqt.SharpBandwidthHz(centreHz));
    }
}
