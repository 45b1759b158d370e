using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>Keeps the port from being closed in the middle of a send. Contended only when the port is replaced.</summary>
internal sealed class PortGate(IMidiPort? firstPort)
{
    private const double BlockedSeconds = 0.5;

    private readonly Lock gate = new();
    private readonly bool[,] isSounding = new bool[16, 128];
    private IMidiPort? port = firstPort;
    private Baton direct;
    private bool isDirect;
    private bool isPortLost;
    private int isPortNew;
    private long sendingSinceTicks;

    /// <summary>Note-ons that were meant for a lost port.</summary>
    public long WithheldNotes { get; private set; }

    public bool IsOpen => port is not null;

    public Echoes Echoes { get; } = new();

    public bool IsBlocked => Volatile.Read(ref sendingSinceTicks) is not 0 and long since && Ticks.SecondsSince(since) > BlockedSeconds;

    /// <summary>The MIDI thread: whether another port has come since it last asked.</summary>
    public bool TakeIsNew() => Interlocked.Exchange(ref isPortNew, 0) == 1;

    /// <inheritdoc cref="MidiSender.TryReplacePort"/>
    public bool TryReplace(IMidiPort? newPort, bool isLost)
    {
        if (!gate.TryEnter(100))
        {
            return false;
        }

        while (!direct.TryTake())
        {
            Thread.Sleep(1);
        }

        (port, isPortNew, isPortLost) = (newPort, newPort is null ? 0 : 1, isLost);
        direct.Release();
        gate.Exit();
        return true;
    }

    /// <summary>In the MIDI thread's place: whether one event can be sent with no lock or wait, until <see cref="EndDirect"/>.</summary>
    public bool TryBeginDirect()
    {
        if (!direct.TryTake())
        {
            return false;
        }

        isDirect = isPortNew == 0 && port?.HasRoom != false;
        if (!isDirect)
        {
            direct.Release();
        }

        return isDirect;
    }

    public void EndDirect()
    {
        isDirect = false;
        direct.Release();
    }

    /// <summary>The MIDI thread, or the one in its place.</summary>
    public void Send(MidiMessage message, long heardTicks)
    {
        if (isDirect)
        {
            Pass(message, heardTicks);
        }
        else
        {
            lock (gate)
            {
                Pass(message, heardTicks);
            }
        }

        if (message.Status < 0xA0)
        {
            isSounding[message.Status & 15, message.Data1] = message.Status >= 0x90;
        }
    }

    /// <summary>The MIDI thread. Ends each note that really went out, for when the encoder cannot be trusted to know them.</summary>
    public void ReleaseAll()
    {
        for (int i = 0; i < isSounding.Length; i++)
        {
            if (Math.DivRem(i, 128) is var (channel, key) && isSounding[channel, key])
            {
                Send(new((byte)(0x80 | channel), (byte)key, 64), heardTicks: 0);
            }
        }
    }

    private void Pass(MidiMessage message, long heardTicks)
    {
        WithheldNotes += isPortLost && new TimedMessage(message, heardTicks).IsNoteOn ? 1 : 0;
        if (port is not null)
        {
            Echoes.Add(message);
            Volatile.Write(ref sendingSinceTicks, Ticks.Now);
            port.Send(message, heardTicks);
            Volatile.Write(ref sendingSinceTicks, 0);
        }
    }
}
