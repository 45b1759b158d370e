using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// One input's controllers and program changes, on their way from the driver's thread to the player. While the queue is full they
/// are dropped, except that the latest program change and each holding pedal's latest position always get through.
/// </summary>
internal sealed class ControlInbox(Echoes echoes, Doorbell bell)
{
    /// <summary>What is handed on at one time.</summary>
    public const int BatchMessages = 16;

    private const double SecondsPerProgram = 0.05;

    // Sustain and freeze.
    private static readonly byte[] HoldingPedals = [64, 66];

    private readonly SpscRing<MidiMessage> queue = new(128);
    private readonly int[] latestPedals = new int[HoldingPedals.Length];
    private readonly bool[] isToldDown = new bool[HoldingPedals.Length];
    private readonly int[] isPressDropped = new int[HoldingPedals.Length];
    private int latestProgram;
    private long programTicks;

    /// <summary>Whether <see cref="Deliver"/> has left something for later.</summary>
    public bool IsWaiting => queue.Count > 0 || Volatile.Read(ref latestProgram) != 0;

    public static bool IsControl(MidiMessage message) => message.Status >> 4 is 0xB or 0xC;

    /// <summary>The driver's thread.</summary>
    public void Post(MidiMessage message)
    {
        // A pedal that comes up is always believed: it can start nothing, and to miss it would leave notes on.
        int pedal = PedalOf(message);
        bool isRelease = pedal >= 0 && !IsDown(message) && IsDown(Unpack(latestPedals[pedal]));
        if (!IsControl(message) || (!isRelease && echoes.Contains(message)))
        {
            return;
        }

        if (pedal >= 0)
        {
            Volatile.Write(ref latestPedals[pedal], Pack(message));
        }

        if (message.Status >> 4 == 0xC)
        {
            Volatile.Write(ref latestProgram, Pack(message));
        }
        else if (!queue.TryWrite(message) && pedal >= 0)
        {
            Volatile.Write(ref isPressDropped[pedal], IsDown(message) ? 1 : 0);
        }

        bell.Ring();
    }

    /// <summary>Any thread. Lets go of the pedals that this input holds.</summary>
    public void ReleasePedals()
    {
        for (int pedal = 0; pedal < latestPedals.Length; pedal++)
        {
            Interlocked.And(ref latestPedals[pedal], 0xFFFF00);
        }

        bell.Ring();
    }

    /// <summary>One thread. Hands on a batch, and returns its size.</summary>
    public int Deliver(Action<MidiMessage> receive)
    {
        int count = 0;
        for (; count < BatchMessages && queue.TryRead(out var message); count++)
        {
            Tell(message, receive);
        }

        for (int pedal = 0; pedal < latestPedals.Length; pedal++)
        {
            // These overtake the queue, which under a flood never empties. A press must not come both ways: it would count twice.
            var latest = Unpack(Volatile.Read(ref latestPedals[pedal]));
            if (isToldDown[pedal] ? !IsDown(latest) : IsDown(latest) && Interlocked.Exchange(ref isPressDropped[pedal], 0) == 1)
            {
                Tell(latest, receive);
            }
        }

        if (Ticks.SecondsSince(programTicks) >= SecondsPerProgram && Interlocked.Exchange(ref latestProgram, 0) is not 0 and int program)
        {
            programTicks = Ticks.Now;
            receive(Unpack(program));
        }

        return count;
    }

    private static int PedalOf(MidiMessage message) => message.Status >> 4 == 0xB ? Array.IndexOf(HoldingPedals, message.Data1) : -1;

    private static bool IsDown(MidiMessage message) => message.Data2 >= 64;

    private static int Pack(MidiMessage message) => (message.Status << 16) | (message.Data1 << 8) | message.Data2;

    private static MidiMessage Unpack(int packed) => new((byte)(packed >> 16), (byte)(packed >> 8), (byte)packed);

    private void Tell(MidiMessage message, Action<MidiMessage> receive)
    {
        if (PedalOf(message) is >= 0 and int pedal)
        {
            isToldDown[pedal] = IsDown(message);
        }

        receive(message);
    }
}
