using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using RealtimePitch.Devices.Jack;
using RealtimePitch.Devices.RtMidi;
using RealtimePitch.Devices.Windows;

namespace RealtimePitch.Devices;

/// <summary>
/// Lists and opens MIDI outputs, on any thread. An opener is called at the start and again after every loss; once it has succeeded,
/// it keeps to the same system and port. All failures are <see cref="DeviceException"/>s.
/// </summary>
public static partial class MidiPorts
{
    private const string OwnName = "rtpitch";

    public static string Title(MidiSystem system) => system switch
    {
        MidiSystem.Jack => JackServer.Title,
        MidiSystem.Alsa => "ALSA",
        MidiSystem.CoreMidi => "CoreMIDI",
        _ => "Windows",
    };

    /// <summary>The preferred system's come first.</summary>
    public static List<MidiDestination> List(MidiSystem? only = null) => List(isInput: false, only);

    public static Func<IMidiPort> VirtualOpener(string name, MidiSystem? only = null) =>
        OperatingSystem.IsWindows() ? LoopbackOpener() : () => OpenOnFirstSystem(ref only, system => TryOpenVirtual(system, name));

    public static Func<IMidiPort> ExistingOpener(string wanted, MidiSystem? only = null)
    {
        var find = Finder(isInput: false, wanted, only);
        return () =>
        {
            using var scope = DriverScope.Enter();
            return Connect(find());
        };
    }

    /// <summary>Without rtpitch's own ports, so that the indexes are the same whether or not it runs.</summary>
    internal static List<MidiDestination> List(bool isInput, MidiSystem? only)
    {
        using var scope = DriverScope.Enter();
        List<MidiDestination>? found = null;
        foreach (var system in Candidates(only))
        {
            if (TryList(system, isInput) is { } names)
            {
                (found ??= []).AddRange(names.Select((name, index) => new MidiDestination(system, index, name))
                    .Where(port => system == MidiSystem.Windows || !OwnPort().IsMatch(port.Name)));
            }
        }

        return found ?? throw NoSystem(only);
    }

    /// <summary>Finds the port that the user named, and from then on the same one again.</summary>
    internal static Func<MidiDestination> Finder(bool isInput, string wanted, MidiSystem? only)
    {
        MidiDestination? found = null;
        List<MidiDestination> before = [];
        return () =>
        {
            var all = List(isInput, found?.System ?? only);
            found = found is null ? Choose(all, wanted, isInput ? "MIDI input" : "MIDI output")
                : found.FindAgain(before, all) ?? throw new DeviceException($"{found.PlainName} is not there", isWrongName: true);
            before = all;
            return found;
        };
    }

    /// <summary>Opens a virtual port on the first system that is there, which becomes the only one.</summary>
    internal static T OpenOnFirstSystem<T>(ref MidiSystem? only, Func<MidiSystem, T?> tryOpen, bool hasOutput = true)
    {
        using var scope = DriverScope.Enter();
        foreach (var system in Candidates(only, hasOutput))
        {
            if (tryOpen(system) is { } port)
            {
                only = system;
                return port;
            }
        }

        throw NoSystem(only);
    }

    [SupportedOSPlatform("windows")]
    private static Func<IMidiPort> LoopbackOpener()
    {
        string? found = null;
        return () =>
        {
            var port = found is null ? WindowsMidiPort.OpenDefault()
                : WindowsMidiNames.List(isInput: false).IndexOf(found) is >= 0 and int index ? new WindowsMidiPort(index, found)
                : throw new DeviceException($"{found} is not there", isWrongName: true);
            found = port.Name;
            return port;
        };
    }

    // PipeWire shows ALSA's ports once more as its own, so a name is looked for in one system at a time.
    internal static MidiDestination Choose(List<MidiDestination> all, string wanted, string kind)
    {
        // A name that was remembered from another day has that day's process id in it.
        if (!all.Exists(port => NameMatch.Fits(port.PlainName, wanted)) && all.Find(port => port.IsNamesake(wanted)) is { } namesake)
        {
            return namesake;
        }

        var among = NameMatch.IsIndex(wanted) || all.Exists(port => NameMatch.IsWhole(port.PlainName, wanted)) ? all
            : all.Find(port => NameMatch.Fits(port.PlainName, wanted)) is { } first ? all.FindAll(port => port.System == first.System)
            : all;
        return among[NameMatch.Find(among.ConvertAll(port => port.PlainName), wanted, kind)];
    }

    private static List<string>? TryList(MidiSystem system, bool isInput)
    {
        if (OperatingSystem.IsWindows())
        {
            return WindowsMidiNames.List(isInput);
        }

        if (system == MidiSystem.Jack)
        {
            return JackServer.JoinMidi()?.ListPorts(JackClient.MidiType, isInput ? PortKind.Output : PortKind.Input);
        }

        var client = RtMidiClient.TryCreate(system, isInput);
        var names = client?.ListPorts();
        client?.Free();
        return names;
    }

    private static IMidiPort? TryOpenVirtual(MidiSystem system, string name)
    {
        if (system == MidiSystem.Jack)
        {
            return JackServer.JoinMidi() is { } jack ? new JackMidiPort(jack, name, targetName: null) : null;
        }

        if (RtMidiClient.TryCreate(system, isInput: false) is not { } client)
        {
            return null;
        }

        if (client.TryOpenVirtual(name))
        {
            return new RtMidiPort(client, system, name, target: null);
        }

        client.Free();
        throw new DeviceException($"{Title(system)} refuses a port named '{name}'; try a shorter name", isWrongName: true);
    }

    private static IMidiPort Connect(MidiDestination destination)
    {
        if (OperatingSystem.IsWindows())
        {
            return new WindowsMidiPort(destination.Index, destination.Name);
        }

        if (destination.System == MidiSystem.Jack)
        {
            return new JackMidiPort(JackServer.JoinMidi() ?? throw NoSystem(MidiSystem.Jack), OwnName, destination.Name);
        }

        var client = RtMidiClient.TryCreate(destination.System, isInput: false) ?? throw NoSystem(destination.System);
        if (client.TryConnect(destination.Name, OwnName))
        {
            return new RtMidiPort(client, destination.System, destination.Name, target: destination.Name);
        }

        client.Free();
        throw DeviceException.BusyPort(destination.Name);
    }

    // On a PipeWire desktop a port of ALSA's is seen by every synth, and one of JACK's only by those that run under pw-jack.
    private static MidiSystem[] Candidates(MidiSystem? only, bool hasOutput = true) =>
        OperatingSystem.IsWindows() ? [MidiSystem.Windows]
        : only is { } system ? [system]
        : OperatingSystem.IsMacOS() ? [MidiSystem.CoreMidi]
        : JackServer.JoinMidi(hasOutput) is { Server.Library.IsOnPath: true } ? [MidiSystem.Jack, MidiSystem.Alsa]
        : [MidiSystem.Alsa, MidiSystem.Jack];

    internal static DeviceException NoSystem(MidiSystem? only) => only switch
    {
        MidiSystem.Jack => new("no JACK server is running; start one"),
        _ when !RtMidiClient.IsInstalled => DeviceException.MissingLibrary("RtMidi", "librtmidi7 (or librtmidi6)", "rtmidi"),
        MidiSystem.Alsa => new("the ALSA sequencer is not available; run: sudo modprobe snd-seq"),
        _ when OperatingSystem.IsMacOS() => new("CoreMIDI is not available"),
        _ => new("there is no MIDI system; start a JACK server or load the ALSA sequencer (sudo modprobe snd-seq)"),
    };

    // JACK and ALSA put the client's name first; CoreMIDI has only the port's.
    [GeneratedRegex($@"^({OwnName}(-\w+)?:|({OwnName}|{MidiInputs.OwnName})$)")]
    private static partial Regex OwnPort();
}
