using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Tests.Tracking;

public class TouchTests
{
    [Theory]
    [InlineData(-26, 0.5, -27)]
    [InlineData(-10, 0.5, -12)]
    [InlineData(-26, 3, -26)]
    public void ANoteIsDrawnTowardTheLastOnesButAnAccentAndANewPhraseStand(float loudnessDb, double seconds, float expectedDb)
    {
        Touch touch = default;
        Assert.Equal(-30, touch.Even(-30, 0.25f, 0));
        Assert.Equal(expectedDb, touch.Even(loudnessDb, 0.25f, seconds), 0.01);
    }
}
