using RealtimePitch.Midi;

namespace RealtimePitch.Devices.Jack;

/// <summary>An input port of the MIDI client.</summary>
internal sealed unsafe class JackMidiInput : IMidiInput, ICycleWork
{
    private readonly JackClient client;
    private readonly JackLibrary library;
    private readonly Action<MidiMessage> receive;
    private readonly nint port;
    private readonly JackLink? link;
    private int hasSenderLeft;

    /// <summary>Needs a <see cref="DriverScope"/>.</summary>
    /// <param name="client">The MIDI client.</param>
    /// <param name="sourceName">An existing port to connect it to, if any.</param>
    /// <param name="receive">Runs in the server's cycle.</param>
    public JackMidiInput(JackClient client, string? sourceName, Action<MidiMessage> receive)
    {
        (this.client, library, this.receive) = (client, client.Server.Library, receive);
        string name = sourceName is null ? MidiInputs.OwnName : MidiInputs.ConnectedName;
        Name = $"{sourceName ?? name} ({JackServer.Title})";
        port = client.Register(name, JackClient.MidiType, PortKind.Input);
        if (port == 0)
        {
            throw new DeviceException($"{JackServer.Title} refuses a port named '{name}'");
        }

        client.ConnectionChanged += OnConnectionChanged;
        client.Add(this, comesFirst: true);
        link = sourceName is null ? null : new(client, port, sourceName, isOursInput: true);
        if (link is { IsBroken: true })
        {
            Dispose();
            throw DeviceException.BusyPort(sourceName!, isInput: true);
        }
    }

    public string Name { get; }

    public bool CheckAlive()
    {
        using var scope = DriverScope.Enter(hideWarnings: false);
        client.Fault.ThrowIfAny();
        return !client.Server.IsGone && link?.CheckAlive() != false;
    }

    public bool CheckSenderLeft() => Interlocked.Exchange(ref hasSenderLeft, 0) == 1;

    public void Process(int frames)
    {
        void* buffer = library.PortBuffer(port, frames);
        JackLibrary.MidiEvent read;
        for (uint i = 0, count = buffer is null ? 0 : library.CountMidi(buffer); i < count && library.ReadMidi(&read, buffer, i) == 0; i++)
        {
            ChannelMessages.Deliver(new((void*)read.Bytes, (int)read.Size), receive);
        }
    }

    public void Dispose()
    {
        using var scope = DriverScope.Enter();
        link?.Dispose();
        client.ConnectionChanged -= OnConnectionChanged;
        client.Remove(this);
        client.Unregister(port);
    }

    private void OnConnectionChanged(nint from, nint to, bool isMade)
    {
        if (to == port && !isMade)
        {
            Volatile.Write(ref hasSenderLeft, 1);
        }
    }
}
