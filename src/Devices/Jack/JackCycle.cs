using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.Jack;

/// <summary>
/// Lets a note leave in the very cycle whose audio it was heard in. The audio client may analyse until the middle of the period;
/// the rest belongs to the synth. The server then runs the MIDI client, because a silent connection leads from one to the other.
/// A note that misses this leaves at the start of the next cycle.
/// </summary>
internal sealed unsafe class JackCycle
{
    /// <summary>Both ends of that connection, which are no device's channels.</summary>
    public const string OrderPort = "keeps-order";

    private volatile uint heardFrame;
    private long heardTicks;

    /// <summary>Needs a <see cref="DriverScope"/>. The ports go with their clients.</summary>
    public static void Order(JackClient audio, JackClient midi)
    {
        nint from = audio.Register(OrderPort, JackClient.AudioType, PortKind.Output);
        nint to = midi.Register(OrderPort, JackClient.AudioType, PortKind.Input);
        _ = from != 0 && to != 0 && audio.TryConnect(audio.NameOf(from), midi.NameOf(to));
    }

    /// <summary>The audio client's thread, before its input's callback. Returns until when that may work.</summary>
    public long BeginInput(JackClient client, int frames, int sampleRateHz)
    {
        Volatile.Write(ref heardTicks, Ticks.Now);
        heardFrame = client.Server.Library.CycleFrame(client.Handle);
        long framesLeft = (frames / 2) - (long)client.Server.Library.FramesIntoCycle(client.Handle);
        return framesLeft > 0 ? heardTicks + Ticks.FromSeconds((double)framesLeft / sampleRateHz) : 0;
    }

    /// <summary>Either client's thread: when this cycle's input arrived, or the present moment if none has.</summary>
    public long TicksOf(JackClient client) =>
        heardFrame == client.Server.Library.CycleFrame(client.Handle) ? Volatile.Read(ref heardTicks) : Ticks.Now;
}
