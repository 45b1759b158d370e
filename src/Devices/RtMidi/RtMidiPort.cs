using RealtimePitch.Midi;

namespace RealtimePitch.Devices.RtMidi;

/// <summary>A virtual port, or a connection to an existing one, on ALSA or CoreMIDI.</summary>
internal sealed class RtMidiPort(RtMidiClient client, MidiSystem system, string name, string? target) : IMidiPort
{
    private int playedChannels;

    public string Name { get; } = $"{name} ({MidiPorts.Title(system)})";

    public int UndeliveredNotes { get; private set; }

    public bool CheckAlive() => target is null || client.Survey(target).HasPort;

    public void Send(MidiMessage message)
    {
        bool isNoteOn = new TimedMessage(message, 0).IsNoteOn;
        int channel = message.Status & 15;

        // RtMidi does not tell when a synth connects to a virtual port. One that has by now may hold notes of an earlier run.
        if (isNoteOn && target is null && (playedChannels & (1 << channel)) == 0)
        {
            playedChannels |= 1 << channel;
            client.TrySend(ChannelMessages.AllNotesOff(channel));
        }

        UndeliveredNotes += !client.TrySend(message) && isNoteOn ? 1 : 0;
    }

    public void Dispose()
    {
        using var scope = DriverScope.Enter();
        client.Free();
    }
}
