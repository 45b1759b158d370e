using RealtimePitch.Midi;

namespace RealtimePitch.Devices;

/// <summary>Opens an input, or throws a <see cref="DeviceException"/>. It is called at the start and again after every loss.</summary>
/// <param name="receive">Gets each well-formed channel message, on one thread of the driver's, and must not block or allocate.</param>
public delegate IMidiInput InputOpener(Action<MidiMessage> receive);

/// <summary>An open MIDI input. After it is disposed, nothing more is received.</summary>
public interface IMidiInput : IDisposable
{
    string Name { get; }

    /// <summary>Whether messages can still arrive. May ask the system, but makes no garbage.</summary>
    bool CheckAlive();

    /// <summary>For a virtual input: whether something that may have been sending to it has left since the last call.</summary>
    bool CheckSenderLeft() => false;
}
