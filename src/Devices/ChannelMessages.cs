using RealtimePitch.Midi;

namespace RealtimePitch.Devices;

/// <summary>What the drivers themselves need to know of MIDI.</summary>
internal static class ChannelMessages
{
    /// <param name="channel">Counted from 0.</param>
    public static MidiMessage AllNotesOff(int channel) => new((byte)(0xB0 | channel), 123, 0);

    /// <summary>Passes on one whole channel message, and ignores whatever else another program or a cable has sent.</summary>
    public static void Deliver(ReadOnlySpan<byte> bytes, Action<MidiMessage> receive)
    {
        if (bytes is [>= 0x80 and < 0xF0, < 0x80] or [>= 0x80 and < 0xF0, < 0x80, < 0x80]
            && new MidiMessage(bytes[0], bytes[1], bytes.Length > 2 ? bytes[2] : default) is var message && message.Length == bytes.Length)
        {
            receive(message);
        }
    }
}
