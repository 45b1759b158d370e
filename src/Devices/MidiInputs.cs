using RealtimePitch.Devices.Jack;
using RealtimePitch.Devices.RtMidi;
using RealtimePitch.Devices.Windows;
using RealtimePitch.Midi;

namespace RealtimePitch.Devices;

/// <summary>Lists and opens the MIDI inputs that pedals come from, by the rules of <see cref="MidiPorts"/>.</summary>
public static class MidiInputs
{
    /// <summary>Our virtual input.</summary>
    internal const string OwnName = "control";

    /// <summary>Our end of a connection to an existing port.</summary>
    internal const string ConnectedName = "pedalboard";

    /// <summary>The ports that other programs and devices send from. The preferred system's come first.</summary>
    public static List<MidiDestination> List(MidiSystem? only = null) => MidiPorts.List(isInput: true, only);

    /// <summary>Null on Windows, which has no virtual ports.</summary>
    public static InputOpener? VirtualOpener(MidiSystem? only, bool hasOutput) => OperatingSystem.IsWindows() ? null : receive =>
        MidiPorts.OpenOnFirstSystem(ref only, system => TryOpen(system, sourceName: null, hasOutput, receive), hasOutput);

    public static InputOpener ExistingOpener(string wanted, MidiSystem? only = null)
    {
        var find = MidiPorts.Finder(isInput: true, wanted, only);
        return receive =>
        {
            using var scope = DriverScope.Enter();
            var source = find();
            return OperatingSystem.IsWindows() ? new WindowsMidiInput(source.Index, source.Name, receive)
                : TryOpen(source.System, source.Name, hasOutput: true, receive) ?? throw MidiPorts.NoSystem(source.System);
        };
    }

    private static IMidiInput? TryOpen(MidiSystem system, string? sourceName, bool hasOutput, Action<MidiMessage> receive)
    {
        if (system == MidiSystem.Jack)
        {
            var jack = JackServer.JoinMidi(hasOutput);
            return jack is null ? null : new JackMidiInput(jack, sourceName, receive);
        }

        var client = RtMidiClient.TryCreate(system, isInput: true, $"rtpitch-{(sourceName is null ? OwnName : ConnectedName)}");
        return client is null ? null : new RtMidiInput(client, system, sourceName, receive);
    }
}
