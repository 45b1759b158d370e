using CsCheck;
using RealtimePitch.Devices.Windows;

namespace RealtimePitch.Devices.Tests;

/// <summary>The Windows drivers' arithmetic and rules. The drivers themselves run in the Wine rig.</summary>
public class WindowsTests
{
    [Theory]
    [InlineData(2, 16, "0040" + "0080", 0.5f, -1f)]
    [InlineData(3, 24, "0000C0" + "010000", -0.5f, 1f / 8_388_608)]
    [InlineData(4, 32, "00000020" + "000000E0", 0.25f, -0.25f)]
    [InlineData(4, 24, "00004000" + "0000C0FF", 0.5f, -0.5f)]
    [InlineData(4, 18, "00000100" + "0000FEFF", 0.5f, -1f)]
    [InlineData(4, 0, "0000003F" + "000080BF", 0.5f, -1f)]
    [InlineData(8, 0, "000000000000E03F" + "000000000000F0BF", 0.5f, -1f)]
    public void SamplesAreStoredAsTheDriversExpect(int bytes, int integerBits, string stored, float first, float second)
    {
        var coding = new SampleCoding(bytes, integerBits);
        var (samples, written) = (new float[3], new byte[2 * bytes]);

        coding.Read(Convert.FromHexString(stored), samples, stride: 2);
        coding.Write([first, 9, second], written, stride: 2);

        Assert.Equal([first, 0, second], samples);
        Assert.Equal(stored, Convert.ToHexString(written));
    }

    [Fact]
    public void TooLoudASampleClipsAndDoesNotWrapRound()
    {
        var written = new byte[12];
        new SampleCoding(4, 32).Write([1, -3, float.NaN], written);
        Assert.Equal("FFFFFF7F" + "00000080" + "00000000", Convert.ToHexString(written));
    }

    [Theory]
    [InlineData(64, 2048, 256, -1, null, 256)]
    [InlineData(64, 2048, 256, -1, 100, 128)]
    [InlineData(64, 2048, 256, -1, 16, 64)]
    [InlineData(64, 2048, 256, -1, 4096, 2048)]
    [InlineData(48, 960, 480, 48, 128, 144)]
    [InlineData(512, 512, 512, 0, 64, 512)]
    public void AsioGetsTheNearestBufferThatItOffers(int least, int most, int preferred, int step, int? wanted, int expected) =>
        Assert.Equal(expected, new AsioBufferSizes(least, most, preferred, step).Nearest(wanted));

    [Fact]
    public void AnAsioBufferIsAlwaysWithinTheDriversLimits() =>
        Gen.Select(Gen.Int[1, 512], Gen.Int[0, 4096], Gen.Int[-1, 100], Gen.Int[16, 4096]).Sample(
            (least, span, step, wanted) =>
                Assert.InRange(new AsioBufferSizes(least, least + span, least, step).Nearest(wanted), least, least + span),
            seed: "0N0XIzNsQ0O2");

    [Theory]
    [InlineData("loopMIDI Port")]
    [InlineData("LoopBe Internal MIDI")]
    [InlineData("rtpitch")]
    public void TheOnlyLoopbackPortIsChosen(string name) =>
        Assert.Equal(2, LoopbackPorts.FindOnly(["Microsoft GS Wavetable Synth", "RC-505 Loop Station", name]));

    [Theory]
    [InlineData(3)]
    [InlineData(4, "loopMIDI Port")]
    [InlineData(5, "loopMIDI Port", "rtpitch (A)", "rtpitch (B)")]
    public void WindowsOwnPairIsTakenOnlyWhereTheUserHasMadeNone(int chosen, params string[] made) =>
        Assert.Equal(chosen, LoopbackPorts.FindOnly(
            ["Microsoft GS Wavetable Synth", "UM-ONE", "Default App Loopback (B)", "Default App Loopback (A)", .. made]));

    [Theory]
    [InlineData("create a loopback port", "Microsoft GS Wavetable Synth")]
    [InlineData("(loopMIDI Port, loopMIDI Port 1); choose one with --connect", "loopMIDI Port", "loopMIDI Port 1")]
    public void OtherwiseTheUserIsToldWhatToDo(string advice, params string[] names) =>
        Assert.Contains(advice, Assert.Throws<DeviceException>(() => LoopbackPorts.FindOnly([.. names])).Message);
}
