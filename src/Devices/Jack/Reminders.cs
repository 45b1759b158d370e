using RealtimePitch.Midi;

namespace RealtimePitch.Devices.Jack;

/// <summary>
/// Repeats the messages that end something: a note-off, a bend's return and All Notes Off. A listener that is late for a cycle never
/// gets that cycle's messages, and nobody is told. A repeat is called off as soon as it would undo a later message: its key is struck
/// again, its channel is bent again, or gets a note. One thread uses it, and it never allocates.
/// </summary>
internal sealed class Reminders
{
    /// <summary>Outlasts a listener's stall of half a second.</summary>
    public const double StallSeconds = 0.6;

    private const int Channels = 16;
    private const int Keys = 128;

    // Each key, the bend and All Notes Off on each channel: the list cannot overflow.
    private const int Most = Channels * (Keys + 2);

    // All Notes Off also ends the notes of others who share the synth, so it stops early.
    private const int SilenceRepeats = 4;

    // A repeat can be lost like any other message, and one stall can follow another.
    private static readonly double[] AgesSeconds = [0.03, 0.15, StallSeconds, 0.8, 1.3, 2, 3];

    private readonly Reminder[] pending = new Reminder[Most];
    private readonly MidiMessage[] due = new MidiMessage[Most];
    private readonly UInt128[] soundingKeys = new UInt128[Channels];
    private int count;
    private int ownChannels;
    private int channelsToSilence;
    private double nowSeconds;

    /// <summary>Whether a note-off or a bend's return has yet to outlast a stall.</summary>
    public bool IsOwing { get; private set; }

    /// <summary>Takes each message that is written, other than the repeats.</summary>
    public void Observe(MidiMessage written)
    {
        int kind = written.Status >> 4, channel = written.Status & 15;
        var key = UInt128.One << written.Data1;
        if (kind == 9 && written.Data2 > 0)
        {
            (soundingKeys[channel], ownChannels) = (soundingKeys[channel] | key, ownChannels | (1 << channel));
            CallOff(new((byte)(0x80 | channel), written.Data1, 0));
            CallOff(ChannelMessages.AllNotesOff(channel));
        }
        else if (kind == 8)
        {
            soundingKeys[channel] &= ~key;
            Begin(written);
        }
        else if (written == ChannelMessages.AllNotesOff(channel))
        {
            (soundingKeys[channel], ownChannels) = (0, ownChannels | (1 << channel));
            Begin(written);
        }
        else if (kind == 14 && written is { Data1: 0, Data2: 64 })
        {
            Begin(written);
        }
        else if (kind == 14)
        {
            CallOff(written);
        }
    }

    /// <summary>A new listener may hold notes of an earlier run. Each of our channels gets All Notes Off, once it is silent.</summary>
    public void GreetListener() => channelsToSilence = ownChannels;

    /// <summary>Begins a cycle, and returns what to write at its start.</summary>
    /// <param name="seconds">The length of the cycle.</param>
    public ReadOnlySpan<MidiMessage> BeginCycle(double seconds)
    {
        nowSeconds += seconds;
        for (int channel = 0; channelsToSilence != 0 && channel < Channels; channel++)
        {
            if ((channelsToSilence & (1 << channel)) != 0 && soundingKeys[channel] == 0)
            {
                channelsToSilence &= ~(1 << channel);
                Begin(ChannelMessages.AllNotesOff(channel));
                pending[count - 1].WrittenSeconds -= AgesSeconds[0];
            }
        }

        int dueCount = 0;
        bool isOwing = false;
        for (int i = count - 1; i >= 0; i--)
        {
            ref var reminder = ref pending[i];
            double ageSeconds = nowSeconds - reminder.WrittenSeconds;
            bool isSilence = reminder.Message.Status >> 4 == 11;
            isOwing |= ageSeconds < StallSeconds && !isSilence;
            if (ageSeconds >= AgesSeconds[reminder.Repeats])
            {
                due[dueCount++] = reminder.Message;
                reminder = ++reminder.Repeats < (isSilence ? SilenceRepeats : AgesSeconds.Length) ? reminder : pending[--count];
            }
        }

        IsOwing = isOwing;
        return due.AsSpan(0, dueCount);
    }

    private void Begin(MidiMessage message)
    {
        CallOff(message);
        pending[count++] = new() { Message = message, WrittenSeconds = nowSeconds };
    }

    private void CallOff(MidiMessage like)
    {
        for (int i = 0; i < count; i++)
        {
            if (pending[i].Message is var message && message.Status == like.Status && (message.Data1 == like.Data1 || like.Status >= 0xE0))
            {
                pending[i] = pending[--count];
                return;
            }
        }
    }

    private struct Reminder
    {
        public MidiMessage Message;
        public double WrittenSeconds;
        public int Repeats;
    }
}
