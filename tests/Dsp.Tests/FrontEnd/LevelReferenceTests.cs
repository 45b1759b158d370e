using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tests.FrontEnd;

public class LevelReferenceTests
{
    [Theory]
    [InlineData(-20, true, -11.5)]
    [InlineData(-45, true, -31)]
    [InlineData(-45, false, -11.5)]
    public void ItHoldsOverPlayingAndLetsGoOfWhatIsFarLouder(float laterDb, bool letsGo, double expectedDb)
    {
        var spectrum = AfterALoudSound(letsGo);
        Hear(spectrum, laterDb, 0.5, letsGo);
        Assert.Equal(expectedDb, spectrum.ReferenceDb, 0.5);
    }

    [Fact]
    public void AfterARestALikeNoteIsMeasuredAsIfItHadNeverLetGo()
    {
        var spectrum = AfterALoudSound(letsGo: true);
        Hear(spectrum, -90, 1, letsGo: true);
        Assert.Equal(-13 - LevelReference.UsualDepthDb, spectrum.ReferenceDb, 0.1);
        Hear(spectrum, -22, Grid.HopSeconds, letsGo: true);
        Assert.Equal(-13, spectrum.ReferenceDb, 0.1);
    }

    private static Spectrum AfterALoudSound(bool letsGo)
    {
        var spectrum = new Spectrum();
        LevelReference.Reset(spectrum);
        Hear(spectrum, -10, 0.1, letsGo);
        return spectrum;
    }

    private static void Hear(Spectrum spectrum, float peakDb, double seconds, bool letsGo)
    {
        spectrum.PeakDb = peakDb;
        for (int hop = 0; hop < Math.Round(seconds / Grid.HopSeconds); hop++)
        {
            LevelReference.Follow(spectrum, letsGo ? LevelReference.UsualDepthDb : 0);
        }
    }
}
