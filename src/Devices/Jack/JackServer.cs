using System.Numerics;
using System.Text;

namespace RealtimePitch.Devices.Jack;

/// <summary>
/// One lifetime of the JACK or PipeWire server, and our clients of it. Each joins when first needed and stays, since joining and
/// leaving disturbs the other clients. Use within a <see cref="DriverScope"/>.
/// </summary>
internal sealed unsafe class JackServer
{
    public const string Title = "JACK";

    private const int NoStartServer = 1;
    private const int NoServerStatus = 0x10;
    private const int MostJoins = 20;

    // A wish, which PipeWire weighs against other programs'. Its own default is 1024 frames.
    private const string UsualQuantum = "256/48000";

    private static JackServer? current;

    // Once found, it is kept: while JACK restarts on a PipeWire desktop, we must not wander off to PipeWire.
    private static JackLibrary? libraryInUse;

    private static int changes;

    private JackClient? audio;
    private JackClient? midi;
    private JackClient? control;
    private int? formerBufferFrames;
    private bool hasHadInput;
    private bool hasHadMidiOutput;
    private volatile bool isGone;

    private JackServer(JackLibrary library) => Library = library;

    /// <summary>Counts the servers that were joined and the ports that came and went. Any thread.</summary>
    public static int Changes => Volatile.Read(ref changes);

    public JackLibrary Library { get; }

    public JackCycle Cycle { get; } = new();

    /// <summary>Any thread, in or out of a scope.</summary>
    public bool IsGone => isGone;

    /// <summary>The client for audio, or null where no server runs. Never starts one.</summary>
    public static JackClient? JoinAudio() => Join(server => server.audio ??= server.Open("rtpitch-audio"));

    /// <summary>The client for MIDI, or null where no server runs. Never starts one.</summary>
    /// <param name="hasOutput">A run without a MIDI output leaves the usual name to one that has one.</param>
    public static JackClient? JoinMidi(bool hasOutput = true) =>
        Join(server => hasOutput ? server.midi ??= server.Open("rtpitch") : server.control ??= server.Open("rtpitch-control"));

    /// <summary>Leaves the server, which otherwise logs an error when the process ends. Call after closing all else.</summary>
    public static void Leave()
    {
        if (current is { isGone: false })
        {
            current.RequestBuffer(null);
            current.Close();
        }
    }

    /// <summary>
    /// Runs another library's start-up so that it finds no server to join. PortAudio would join even to list ALSA's devices,
    /// and abort the process if that server died.
    /// </summary>
    public static T KeepOut<T>(Func<T> start)
    {
        CloseIfGone();
        using var noJack = new NativeVariable("JACK_DEFAULT_SERVER", "rtpitch-joins-no-server");
        using var noPipeWire = new NativeVariable("PIPEWIRE_NOJACK", "1");
        var result = start();
        if (current is { isGone: true })
        {
            // It died meanwhile. JACK frees a dead server's clients at any attempt to join, so they must not be closed again.
            current = null;
        }

        return result;
    }

    /// <summary>Call when an input starts or a MIDI output opens: once there have been both, the audio client runs first.</summary>
    public void KeepOrder(bool isInput)
    {
        bool wasOrdered = hasHadInput && hasHadMidiOutput;
        (hasHadInput, hasHadMidiOutput) = (hasHadInput || isInput, hasHadMidiOutput || !isInput);
        if (!wasOrdered && hasHadInput && hasHadMidiOutput)
        {
            JackCycle.Order(audio!, midi!);
        }
    }

    public static void CountChange() => Interlocked.Increment(ref changes);

    public void MarkGone() => isGone = true;

    /// <summary>Sets the period, for every client of the server; null gives the former one back.</summary>
    public void RequestBuffer(int? frames)
    {
        if (frames is { } wanted)
        {
            // PipeWire takes 0 as the end of our claim. JACK takes only powers of two.
            formerBufferFrames ??= Library.IsPipeWire ? 0 : audio!.BufferFrames;
            SetBuffer(Library.IsPipeWire ? wanted : 1 << BitOperations.Log2((uint)(wanted * 4 / 3)));
        }
        else if (formerBufferFrames is { } former)
        {
            formerBufferFrames = null;
            SetBuffer(former);
        }

        void SetBuffer(int size)
        {
            if (Library.IsPipeWire || size != audio!.BufferFrames)
            {
                audio!.SetBufferFrames(size);
            }
        }
    }

    private static JackClient? Join(Func<JackServer, JackClient?> clientOf)
    {
        CloseIfGone();
        if (current is not null)
        {
            return clientOf(current);
        }

        foreach (var library in libraryInUse is null ? JackLibrary.Installed() : [libraryInUse])
        {
            var server = new JackServer(library);
            if (clientOf(server) is { } client)
            {
                (current, libraryInUse) = (server, library);
                CountChange();
                return client;
            }
        }

        return null;
    }

    private static void CloseIfGone()
    {
        if (current is { isGone: true })
        {
            // Each client is told on a thread of its own, which must finish before the client is freed.
            Thread.Sleep(100);
            current.Close();
        }
    }

    private static bool HoldsStaleSemaphore() => File.Exists("/proc/self/maps") && File.ReadLines("/proc/self/maps")
        .Any(line => line.Contains("/jack_sem.", StringComparison.Ordinal) && line.EndsWith("(deleted)", StringComparison.Ordinal));

    // If another program leaves the server while ours joins, JACK 2 may turn ours away. Or it keeps the leaver's semaphore and gives
    // it to the next client, which is then never woken. Joining afresh cures the first, and with no other client open the second.
    private JackClient? Open(string name)
    {
        DriverMessages.Hide();
        Library.Silence();
        using var quantum = new NativeVariable("PIPEWIRE_LATENCY", Environment.GetEnvironmentVariable("PIPEWIRE_LATENCY") ?? UsualQuantum);
        var open = (delegate* unmanaged<byte*, int, int*, nint>)Library.Export("jack_client_open");
        for (int joins = 1; joins <= MostJoins && !isGone; joins++)
        {
            int status = 0;
            nint handle;
            fixed (byte* text = Encoding.UTF8.GetBytes(name + '\0'))
            {
                handle = open(text, NoStartServer, &status);
            }

            if (handle != 0)
            {
                var client = new JackClient(this, handle);
                if (((audio ?? midi ?? control) is not null || joins == MostJoins || !HoldsStaleSemaphore()) && client.TryActivate())
                {
                    return client;
                }

                client.Close();
            }
            else if ((status & NoServerStatus) != 0 || Library.IsPipeWire)
            {
                break;
            }
        }

        return null;
    }

    private void Close()
    {
        bool hasDied = isGone;
        (isGone, current) = (true, null);
        control?.Close(hasDied);
        midi?.Close(hasDied);
        audio?.Close(hasDied);
    }
}
