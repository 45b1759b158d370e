namespace RealtimePitch.Midi;

/// <summary>One MIDI 1.0 channel message, as on the wire.</summary>
/// <param name="Status">The kind in the high four bits, the channel less one in the low four.</param>
/// <param name="Data1">The first data byte.</param>
/// <param name="Data2">The second data byte; unused where <see cref="Length"/> is 2.</param>
public readonly record struct MidiMessage(byte Status, byte Data1, byte Data2)
{
    internal const int BendCentre = 8192;

    /// <summary>The number of bytes to send: 2 or 3.</summary>
    public int Length => (Status & 0xE0) == 0xC0 ? 2 : 3;

    internal static MidiMessage NoteOn(int channel, int key, int velocity) => Create(0x90, channel, key, velocity);

    internal static MidiMessage NoteOff(int channel, int key) => Create(0x80, channel, key, 64);

    internal static MidiMessage Control(int channel, int controller, int value) => Create(0xB0, channel, controller, value);

    internal static MidiMessage Program(int channel, int program) => Create(0xC0, channel, program, 0);

    internal static MidiMessage Pressure(int channel, int pressure) => Create(0xD0, channel, pressure, 0);

    internal static MidiMessage Bend(int channel, int bend) => Create(0xE0, channel, bend & 0x7F, bend >> 7);

    private static MidiMessage Create(int kind, int channel, int data1, int data2) =>
        new((byte)(kind | (channel - 1)), (byte)data1, (byte)data2);
}
