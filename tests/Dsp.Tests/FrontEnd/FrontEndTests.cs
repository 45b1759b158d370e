using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tests.FrontEnd;

[Trait("Category", "Vectors")]
public class FrontEndTests
{
    [Theory]
    [InlineData(8_000, 3_000)]
    [InlineData(11_025, 4_000)]
    [InlineData(16_000, 6_500)]
    [InlineData(44_100, 6_500)]
    [InlineData(47_999, 1_000)]
    [InlineData(192_000, 6_500)]
    public void AResampledSineIsTheSameSineDelayed(int rateHz, double hz)
    {
        var resampler = new Resampler(rateHz);
        Assert.All(Resample(resampler, rateHz, hz).Index().Skip(100), sample =>
            Assert.Equal(Math.Sin(Math.Tau * hz * ((double)sample.Index / Grid.RateHz - resampler.DelaySeconds)), sample.Item, 0.003));
    }

    [Fact]
    public void WhatWouldAliasIntoTheTransformIsRemoved() =>
        Assert.InRange(Resample(new Resampler(48_000), 48_000, 9_500).Skip(100).Max(Math.Abs), 0, 0.002);

    [Theory]
    [InlineData(21, 0)]
    [InlineData(40, 12)]
    [InlineData(69, -15)]
    [InlineData(89, 8)]
    [InlineData(91, -5)]
    [InlineData(108, 10)]
    public void ASineShowsItsLevelAndItsExactFrequency(int key, double cents)
    {
        int bin = Grid.BinOfKeyIndex(key - Grid.LowestKey);
        var centred = Signals.Hops(Signals.Glide(1, _ => key, harmonics: 1, gain: 0.5)).Last().Spectrum;
        var detuned = Signals.Hops(Signals.Glide(1, _ => key + cents / 100, harmonics: 1)).Last().Spectrum;

        Assert.Equal(bin, Array.IndexOf(centred.Sharp, centred.Sharp.Max()));
        Assert.Equal(-6.02, centred.SharpDb[bin], key == 21 ? 1 : 0.3);
        Assert.Equal(cents, 100 * detuned.SharpDetuning[bin], 1.0);
        Assert.InRange(detuned.Unsteadiness[bin], 0, key == 21 ? 0.3 : 0.1);
    }

    [Fact]
    public void AHighSineLeavesNoImageInTheDecimatedBins()
    {
        var spectrum = Signals.Hops(Signals.Glide(0.5, _ => 102, harmonics: 1, gain: 1)).Last().Spectrum;
        Assert.InRange(spectrum.SharpDb[..SlidingCqt.FirstFullRateBin].Max(), -300, -65);
    }

    [Fact]
    public void LongSilenceLeavesNoDenormals()
    {
        var evidence = Signals.Hops([.. Signals.Noise(4000, 1), .. new float[10 * Signals.RateHz]]).Last();
        Assert.All([.. evidence.Spectrum.Sharp, .. evidence.Plca.Shares[..Grid.Keys]], value => Assert.True(float.IsNormal(value)));
    }

    private static List<float> Resample(Resampler resampler, int rateHz, double hz)
    {
        ReadOnlySpan<float> input = Enumerable.Range(0, rateHz / 4).Select(i => (float)Math.Sin(Math.Tau * hz * i / rateHz)).ToArray();
        float[] hop = new float[Grid.HopSamples];
        List<float> output = [];
        while (resampler.TryFillHop(ref input, hop))
        {
            output.AddRange(hop);
        }

        Assert.Equal(31 * Grid.HopSamples, output.Count);
        return output;
    }
}
