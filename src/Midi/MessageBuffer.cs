namespace RealtimePitch.Midi;

/// <summary>The messages of one call to the encoder.</summary>
internal sealed class MessageBuffer(int capacity)
{
    private readonly MidiMessage[] messages = new MidiMessage[capacity];
    private int count;

    public void Add(MidiMessage message) => messages[count++] = message;

    /// <summary>Empties the buffer. The result is valid until the next message is added.</summary>
    public ReadOnlySpan<MidiMessage> Take()
    {
        var taken = messages.AsSpan(0, count);
        count = 0;
        return taken;
    }
}
