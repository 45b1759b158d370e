using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.Tests;

public sealed class CycleTests
{
    [Theory]
    [InlineData(-10, 0)]
    [InlineData(-4, 64)]
    [InlineData(-1, 208)]
    [InlineData(3, 255)]
    public void AMessageGoesOutAtTheFrameAtWhichItWasHeard(double heardMs, int frame)
    {
        long endTicks = Ticks.FromSeconds(100);
        var timed = new TimedMessage(default, endTicks + Ticks.FromSeconds(heardMs / 1000));
        Assert.InRange(timed.FrameIn(256, endTicks, 48_000), Math.Max(0, frame - 1), frame);
    }
}
