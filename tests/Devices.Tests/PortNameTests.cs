using RealtimePitch.Devices.Jack;

namespace RealtimePitch.Devices.Tests;

public sealed class PortNameTests
{
    private const string Fluid = "FLUID Synth (812):Synth input port (812:0) 128:0";
    private const string OtherFluid = "FLUID Synth (77):Synth input port (77:0) 129:0";
    private const string RestartedFluid = "FLUID Synth (4021):Synth input port (4021:0) 130:0";

    [Theory]
    [InlineData(Fluid, OtherFluid, RestartedFluid, true)]
    [InlineData(Fluid, OtherFluid, "FLUID Synth (4021):Synth input port (4021:1) 130:1", false)]
    [InlineData("yoshimi-31337:input 128:0", Fluid, "yoshimi-31400:input 130:0", true)]
    [InlineData("Box:Box MIDI 1 20:0", Fluid, "Box:Box MIDI 1 24:0", true)]
    [InlineData("Box:Box MIDI 1 20:0", Fluid, "Box:Box MIDI 2 24:1", false)]
    [InlineData("Box:Box MIDI 1 20:0", "Box:Box MIDI 1 24:0", "Other:In 28:0", false)]
    public void APortIsFoundAgainUnderAnotherProcessIdButNoNeighbourIsTakenForIt(string ours, string other, string newcomer, bool isOurs)
    {
        var before = List(ours, other);
        Assert.Equal(isOurs ? newcomer : null, before[0].FindAgain(before, List(other, newcomer))?.Name);
    }

    [Fact]
    public void ARememberedNameFindsItsSynthOnAnotherDayButPrefersTheVeryOne()
    {
        string remembered = List(Fluid)[0].PlainName;
        Assert.Equal(RestartedFluid, MidiPorts.Choose(List("Box:In 20:0", RestartedFluid), remembered, "port").Name);
        Assert.Equal(Fluid, MidiPorts.Choose(List(OtherFluid, Fluid), remembered, "port").Name);
        Assert.Throws<DeviceException>(() => MidiPorts.Choose(List("Box:In 20:0"), remembered, "port"));
    }

    [Theory]
    [InlineData("system:capture_1", "system")]
    [InlineData("Scarlett Solo (3rd Gen.):capture_FL", "Scarlett Solo (3rd Gen.)")]
    [InlineData("USB: Audio Pro:capture_AUX0", "USB: Audio Pro")]
    [InlineData("ardour:Take: 1/audio_out 1", "ardour")]
    public void AJackPortBelongsToItsClient(string port, string client) => Assert.Equal(client, JackDriver.ClientOf(port));

    private static List<MidiDestination> List(params string[] names) =>
        [.. names.Select((name, index) => new MidiDestination(MidiSystem.Alsa, index, name))];
}
