using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;

namespace RealtimePitch.Devices.Jack;

/// <summary>
/// A port of the MIDI client. Messages wait in a ring for the server's cycle, and go out spaced as they were heard.
/// While the ring is full, the sender waits. What ends a note is repeated, for a listener that was late.
/// </summary>
internal sealed unsafe class JackMidiPort : IMidiPort, ICycleWork
{
    private const int SettlingCycles = 4;
    private const int ConnectingMs = 50;
    private const int PatienceMs = 400;

    /// <summary>Its place in the period keeps a note's timing, and delays it. This much is traded: less than a hop's jitter.</summary>
    private const double LeadSeconds = 0.003;

    private readonly JackClient client;
    private readonly JackServer server;
    private readonly nint port;
    private readonly JackLink? link;
    private readonly SpscRing<TimedMessage> queue = new(4096);
    private readonly Reminders reminders = new();
    private TimedMessage? heldOver;
    private volatile int sampleRateHz;
    private volatile bool hasHadListener;
    private int isListenerNew;
    private volatile int acceptedNotes;
    private volatile int deliveredNotes;

    /// <summary>Needs a <see cref="DriverScope"/>.</summary>
    /// <param name="client">The MIDI client.</param>
    /// <param name="name">Our port's.</param>
    /// <param name="targetName">An existing port to connect it to, if any.</param>
    public JackMidiPort(JackClient client, string name, string? targetName)
    {
        (this.client, server, sampleRateHz) = (client, client.Server, Math.Max(1, client.SampleRateHz));
        Name = $"{targetName ?? name} ({JackServer.Title})";
        port = client.Register(name, JackClient.MidiType, PortKind.Output);
        if (port == 0)
        {
            throw new DeviceException($"{JackServer.Title} refuses a port named '{name}'; try a shorter name", isWrongName: true);
        }

        server.KeepOrder(isInput: false);
        client.ConnectionChanged += OnConnectionChanged;
        client.Add(this);
        if (targetName is not null)
        {
            link = new(client, port, targetName, isOursInput: false);
            if (link.IsBroken)
            {
                Close();
                throw DeviceException.BusyPort(targetName);
            }

            // A connection carries nothing until the server has rebuilt its graph.
            Thread.Sleep(ConnectingMs);
            AwaitCycles();
        }
    }

    public string Name { get; }

    public int UndeliveredNotes => acceptedNotes - deliveredNotes;

    /// <summary>The rest of the ring holds the most that the encoder gives for one event.</summary>
    public bool HasRoom => queue.Count < queue.Capacity / 4;

    private bool IsDead => server.IsGone || link?.IsBroken == true;

    public bool CheckAlive()
    {
        using var scope = DriverScope.Enter(hideWarnings: false);
        client.Fault.ThrowIfAny();
        sampleRateHz = client.SampleRateHz is > 0 and int rateHz ? rateHz : sampleRateHz;
        return !server.IsGone && link?.CheckAlive() != false;
    }

    public void Send(MidiMessage message) => Send(message, heardTicks: 0);

    public void Send(MidiMessage message, long heardTicks)
    {
        var timed = new TimedMessage(message, heardTicks);
        acceptedNotes += timed.IsNoteOn ? 1 : 0;
        while (!IsDead && !queue.TryWrite(timed))
        {
            Thread.Sleep(1);
        }
    }

    public void Process(int frames)
    {
        void* buffer = server.Library.PortBuffer(port, frames);
        if (buffer is null)
        {
            return;
        }

        server.Library.ClearMidi(buffer);
        if (Interlocked.Exchange(ref isListenerNew, 0) == 1)
        {
            reminders.GreetListener();
        }

        foreach (var repeat in reminders.BeginCycle((double)frames / sampleRateHz))
        {
            TryWrite(buffer, 0, repeat);
        }

        WriteQueue(buffer, frames);
    }

    public void Dispose()
    {
        SpinWait.SpinUntil(() => IsDead || queue.Count == 0, PatienceMs);

        // A receiver may read a cycle or two after we write; closing sooner loses the last note-offs.
        AwaitCycles();
        if (hasHadListener && reminders.IsOwing)
        {
            SpinWait.SpinUntil(() => IsDead || !reminders.IsOwing, TimeSpan.FromSeconds(1.2 * Reminders.StallSeconds));
            AwaitCycles();
        }

        using var scope = DriverScope.Enter();
        Close();
    }

    private void AwaitCycles()
    {
        int first = client.Cycles;
        SpinWait.SpinUntil(() => server.IsGone || client.Cycles - first > SettlingCycles, PatienceMs);
    }

    private void WriteQueue(void* buffer, int frames)
    {
        long cycleTicks = server.Cycle.TicksOf(client) + Ticks.FromSeconds(LeadSeconds);
        for (int frame = 0; Next() is { } timed;)
        {
            if (timed.IsStaleNoteOn)
            {
                continue;
            }

            frame = Math.Max(frame, timed.FrameIn(frames, cycleTicks, sampleRateHz));
            if (!TryWrite(buffer, frame, timed.Message))
            {
                heldOver = timed;
                return;
            }

            reminders.Observe(timed.Message);
            deliveredNotes += timed.IsNoteOn ? 1 : 0;
        }
    }

    private bool TryWrite(void* buffer, int frame, MidiMessage message)
    {
        byte* bytes = stackalloc byte[] { message.Status, message.Data1, message.Data2 };
        return server.Library.WriteMidi(buffer, frame, bytes, (nuint)message.Length) == 0;
    }

    private TimedMessage? Next()
    {
        var next = heldOver ?? (queue.TryRead(out var read) ? read : null);
        heldOver = null;
        return next;
    }

    private void Close()
    {
        link?.Dispose();
        client.ConnectionChanged -= OnConnectionChanged;
        client.Remove(this);
        client.Unregister(port);
    }

    private void OnConnectionChanged(nint from, nint to, bool isMade)
    {
        if (from == port && isMade)
        {
            hasHadListener = true;
            Volatile.Write(ref isListenerNew, 1);
        }
    }
}
