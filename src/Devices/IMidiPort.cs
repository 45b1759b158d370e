using RealtimePitch.Midi;

namespace RealtimePitch.Devices;

/// <summary>An open MIDI output. One thread sends; another may check it at the same time.</summary>
public interface IMidiPort : IDisposable
{
    string Name { get; }

    /// <summary>Note-ons that it took and has not passed on, as far as it knows. Any thread, also after it is closed.</summary>
    int UndeliveredNotes => 0;

    /// <summary>Whether the messages of one more event will be taken without a wait or a call to the system. The sending thread.</summary>
    bool HasRoom => false;

    /// <summary>Whether messages still have somewhere to go. May ask the system, but makes no garbage.</summary>
    bool CheckAlive();

    /// <summary>May block, but neither throws nor allocates. A message to a dead port is discarded.</summary>
    void Send(MidiMessage message);

    /// <summary>The same, with the moment at which its cause was captured, for a system that stamps its events.</summary>
    void Send(MidiMessage message, long heardTicks) => Send(message);
}
