using RealtimePitch.Dsp.Blind;
using RealtimePitch.Dsp.Tests.Streams;

namespace RealtimePitch.Dsp.Tests.Blind;

public sealed class BlindTests(ITestOutputHelper output)
{
    private static readonly EngineOptions Blind = new() { Detector = DetectorKind.Blind, Voices = 2 };

    [Fact]
    public void TwoInharmonicInstrumentsAreTrackedAfterFiveSeconds() => Assert.InRange(MeanError(BlindConstraints.Both, 10), 0, 7);

    [Fact]
    public void ThePriorAndTheSmoothingEachHelp()
    {
        double both = MeanError(BlindConstraints.Both, 3);

        Assert.All(
            [BlindConstraints.None, BlindConstraints.SlidingGaussianPrior, BlindConstraints.Smoothing],
            fewer => Assert.True(MeanError(fewer, 3) > both));
    }

    [Fact]
    public void AHarmonicKernelIsAnchoredAtItsFundamentalEvenIfThatIsWeak()
    {
        var reed = Colour.Harmonic(0.15, 0.6, 1.2, 0.9, 0.5, 0.3);
        BandNote[] tune = [.. reed.Plays(0.1, 0.4, 50, 53, 57, 52, 55, 48, 59, 54, 51, 56, 49, 58)];

        var events = Band.Hear(Band.Render(tune), Blind with { Voices = 1 });

        Assert.All(tune[3..], note => Assert.Single(events.Matches(note)));
    }

    [Fact]
    public void SilenceGivesNoNotes() => Assert.Empty(Band.Hear(new float[2 * Band.RateHz], Blind));

    /// <summary>The seeds are other than those that the detector's constants were chosen on.</summary>
    private double MeanError(BlindConstraints constraints, int trials)
    {
        double[] errors = [.. Enumerable.Range(101, trials).Select(seed => new BlindTrial(seed).ErrorPercent(constraints))];
        output.WriteLine($"{constraints}: {errors.Average():F1} % ({string.Join(' ', errors.Select(error => $"{error:F1}"))})");
        return errors.Average();
    }
}
