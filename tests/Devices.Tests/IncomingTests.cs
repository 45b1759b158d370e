using RealtimePitch.Midi;

namespace RealtimePitch.Devices.Tests;

public sealed class IncomingTests
{
    [Theory]
    [InlineData("B0407F", true)]
    [InlineData("CF05", true)]
    [InlineData("", false)]
    [InlineData("B040", false)]
    [InlineData("B040FF", false)]
    [InlineData("B0C07F", false)]
    [InlineData("C00505", false)]
    [InlineData("407F", false)]
    [InlineData("B0407F00", false)]
    [InlineData("F07EF7", false)]
    [InlineData("F20000", false)]
    [InlineData("F8", false)]
    public void OnlyAWholeChannelMessageIsPassedOn(string hex, bool isWhole)
    {
        List<MidiMessage> received = [];
        ChannelMessages.Deliver(Convert.FromHexString(hex), received.Add);
        Assert.Equal(isWhole ? [hex] : [], received.Select(it => Convert.ToHexString([it.Status, it.Data1, it.Data2], 0, it.Length)));
    }
}
