using System.Runtime.InteropServices;
using RealtimePitch.Midi;

namespace RealtimePitch.Devices.RtMidi;

/// <summary>A virtual input, or a connection from an existing port, on ALSA or CoreMIDI.</summary>
internal sealed unsafe class RtMidiInput : IMidiInput
{
    private readonly RtMidiClient client;
    private readonly string? source;
    private readonly CallbackFault fault = new();
    private volatile Action<MidiMessage>? receive;
    private int senders;

    /// <summary>Needs a <see cref="DriverScope"/>. Takes the client over, also when it fails.</summary>
    public RtMidiInput(RtMidiClient client, MidiSystem system, string? source, Action<MidiMessage> receive)
    {
        (this.client, this.source, this.receive) = (client, source, receive);
        Name = $"{source ?? MidiInputs.OwnName} ({MidiPorts.Title(system)})";

        // The handle is never freed: CoreMIDI does not promise that no callback is under way when a port has been closed.
        client.Listen(&OnMessage, GCHandle.ToIntPtr(GCHandle.Alloc(this)));
        if (!(source is null ? client.TryOpenVirtual(MidiInputs.OwnName) : client.TryConnect(source, MidiInputs.ConnectedName)))
        {
            Dispose();
            throw DeviceException.BusyPort(source ?? MidiInputs.OwnName, isInput: true);
        }
    }

    public string Name { get; }

    public bool CheckAlive()
    {
        fault.ThrowIfAny();
        return source is null || client.Survey(source).HasPort;
    }

    // RtMidi does not say who is connected, so any sender that leaves the system may be ours.
    public bool CheckSenderLeft()
    {
        int before = senders;
        senders = source is null ? client.Survey().Ports : 0;
        return senders < before;
    }

    public void Dispose()
    {
        using var scope = DriverScope.Enter();
        receive = null;
        client.Free();
    }

    [UnmanagedCallersOnly]
    private static void OnMessage(double seconds, byte* bytes, nuint count, nint argument)
    {
        if (GCHandle.FromIntPtr(argument).Target is RtMidiInput { receive: { } receive } input)
        {
            try
            {
                ChannelMessages.Deliver(new(bytes, (int)count), receive);
            }
            catch (Exception error)
            {
                input.fault.Keep(error);
            }
        }
    }
}
