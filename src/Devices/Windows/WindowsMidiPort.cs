using System.Runtime.Versioning;
using NAudio;
using NAudio.Midi;
using MidiMessage = RealtimePitch.Midi.MidiMessage;

namespace RealtimePitch.Devices.Windows;

/// <summary>An existing port on Windows, through NAudio.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsMidiPort : IMidiPort
{
    private readonly MidiOut output;
    private volatile bool hasFailed;
    private int undeliveredNotes;

    public WindowsMidiPort(int index, string name)
    {
        Name = name;
        try
        {
            output = new(index);
        }
        catch (MmException error)
        {
            throw new DeviceException($"the MIDI output '{name}' cannot be opened ({error.Result}); is another program using it?");
        }
    }

    public string Name { get; }

    public int UndeliveredNotes => Volatile.Read(ref undeliveredNotes);

    /// <summary>What stands in for a virtual port.</summary>
    public static IMidiPort OpenDefault()
    {
        var names = WindowsMidiNames.List(isInput: false);
        int index = LoopbackPorts.FindOnly(names);
        return new WindowsMidiPort(index, names[index]);
    }

    public bool CheckAlive() => !hasFailed && WindowsMidiNames.Survey(isInput: false, Name).HasPort;

    public void Send(MidiMessage message)
    {
        try
        {
            if (!hasFailed)
            {
                output.Send(message.Status | (message.Data1 << 8) | (message.Data2 << 16));
            }
        }
        catch (MmException)
        {
            hasFailed = true;
        }

        undeliveredNotes += hasFailed && new TimedMessage(message, 0).IsNoteOn ? 1 : 0;
    }

    public void Dispose() => output.Dispose();
}
