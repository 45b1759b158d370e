using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// The controllers and program changes that we have just sent. Where the output is looped back to the control input, through a cable
/// or a DAW, they must not be taken for the player's. One thread adds and any may ask; the oldest are overwritten.
/// </summary>
internal sealed class Echoes
{
    private const int LongestLoopMs = 300;

    // Each holds the millisecond at which it was sent, above the message's three bytes.
    private readonly long[] sent = new long[1024];
    private int next;

    private static long NowMs => (long)(1000 * Ticks.ToSeconds(Ticks.Now));

    public void Add(MidiMessage message)
    {
        if (ControlInbox.IsControl(message))
        {
            Volatile.Write(ref sent[next], (NowMs << 24) | BytesOf(message));
            Volatile.Write(ref next, (next + 1) % sent.Length);
        }
    }

    public bool Contains(MidiMessage message)
    {
        long oldestMs = NowMs - LongestLoopMs, bytes = BytesOf(message);
        for (int age = 1, end = Volatile.Read(ref next) + sent.Length; age <= sent.Length; age++)
        {
            long entry = Volatile.Read(ref sent[(end - age) % sent.Length]);
            if (entry >> 24 < oldestMs || (entry & 0xFFFFFF) == bytes)
            {
                return entry >> 24 >= oldestMs;
            }
        }

        return false;
    }

    private static long BytesOf(MidiMessage message) =>
        (message.Status << 16) | (message.Data1 << 8) | (message.Length > 2 ? message.Data2 : 0);
}
