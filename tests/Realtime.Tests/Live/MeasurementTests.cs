using CsCheck;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Tests.Live;

public sealed class MeasurementTests
{
    [Fact]
    public void PercentilesAreWithinTwoPercentAboveTheSortedList() => Gen.Double[-3, 5].Array[1, 500].Sample(
        exponents =>
        {
            double[] sorted = [.. exponents.Select(exponent => Math.Pow(10, exponent)).Order()];
            var histogram = new DurationHistogram();
            Array.ForEach(sorted, histogram.Add);
            foreach (double fraction in new[] { 0.5, 0.99, 1 })
            {
                double exact = sorted[(int)Math.Ceiling(fraction * sorted.Length) - 1];
                Assert.InRange(histogram.PercentileMs(fraction) / exact, 0.999999, 1.020001);
            }
        },
        seed: "0N0XIzNsQ0O2");

    [Fact]
    public void TheMeterLightsItsLampsAndSurvivesBadSamples()
    {
        var meter = new InputMeter();
        meter.Measure([0.1f, -0.5f, float.NaN], 0.01);
        Assert.Equal((-6.0, false), (Math.Round(meter.LevelDb), meter.IsClipping));
        meter.Measure([float.PositiveInfinity], 0.01);
        Assert.Equal((0, true, false), (meter.LevelDb, meter.IsClipping, meter.HasNoSignal));
        meter.Measure([0], 5);
        Assert.Equal((-120, false, true), (meter.LevelDb, meter.IsClipping, meter.HasNoSignal));
    }

    // A simulated processor that needs the given multiples of real time for two seconds, and then a tenth.
    [Theory]
    [InlineData(0.9, 0.9, false, false)]
    [InlineData(1.3, 0.6, true, false)]
    [InlineData(3.0, 2.0, true, true)]
    public void OverloadFirstReducesWorkThenDropsAndRecovers(double fullCost, double reducedCost, bool reduces, bool drops)
    {
        const double Block = 0.004, Bound = 0.05;
        var guard = default(OverloadGuard);
        (bool hasReduced, bool hasDropped, double now) = (false, false, 0);
        for (double arrival = 0; arrival < 4; arrival += Block)
        {
            now = Math.Max(now, arrival);
            guard.Observe(now - arrival, Block, Bound);
            Assert.True(guard.DropsAudio ? hasReduced : now - arrival <= Bound);
            (hasReduced, hasDropped) = (hasReduced || guard.ReducesWork, hasDropped || guard.DropsAudio);
            now += guard.DropsAudio ? 0 : Block * (arrival > 2 ? 0.1 : guard.ReducesWork ? reducedCost : fullCost);
        }

        Assert.Equal((reduces, drops), (hasReduced, hasDropped));
        Assert.False(guard.ReducesWork || guard.DropsAudio);
    }
}
