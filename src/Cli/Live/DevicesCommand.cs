using System.CommandLine;
using RealtimePitch.Devices;

namespace RealtimePitch.Cli.Live;

/// <summary><c>rtpitch devices</c>: what there is to listen to and to send to, or what to install.</summary>
internal static class DevicesCommand
{
    public static Command Create()
    {
        var command = new Command("devices", "List the audio inputs and the MIDI ports.");
        command.SetAction(_ =>
        {
            Print("Audio inputs (--device)", "none; connect one or start a JACK server", () => AudioDevices.ListInputs().Select(Describe));
            Print("MIDI outputs (--connect)", "none", () => MidiPorts.List().Select(Describe));
            Print("MIDI inputs (--control)", "none", () => MidiInputs.List().Select(Describe));
            LiveSession.LeaveDrivers();
            return ExitCode.Done;
        });
        return command;
    }

    private static string Describe(MidiDestination port) => $"{port.PlainName} ({MidiPorts.Title(port.System)})";

    private static string Describe(AudioDevice device) => device.Channels == 0 ? device.Title :
        $"{device.Title}, {device.Channels} channel{(device.Channels == 1 ? "" : "s")}, {device.SampleRateHz} Hz"
        + (device.IsDefault ? ", default" : "");

    private static void Print(string heading, string ifEmpty, Func<IEnumerable<string>> list)
    {
        Console.WriteLine(heading);
        try
        {
            foreach (string line in list().Select((entry, index) => $"{index,2}  {entry}").DefaultIfEmpty(ifEmpty))
            {
                Console.WriteLine($"  {Messages.Safe(line)}");
            }
        }
        catch (DeviceException error)
        {
            Console.WriteLine($"  {Messages.Safe(error.Message)}");
        }
    }
}
