using System.Runtime.InteropServices;
using System.Text;

namespace RealtimePitch.Devices.Jack;

/// <summary>Work that a client does in each of the server's cycles, on the server's real-time thread.</summary>
internal interface ICycleWork
{
    void Process(int frames);
}

/// <summary>As in <c>enum JackPortFlags</c>.</summary>
[Flags]
internal enum PortKind
{
    Input = 1,
    Output = 2,
    Physical = 4,
}

/// <summary>
/// A client that is active from its opening to its closing, since PipeWire tells an inactive one neither the time nor of its own
/// death. Its methods need a <see cref="DriverScope"/>, and do nothing once the server is gone.
/// </summary>
internal sealed unsafe class JackClient
{
    public const string AudioType = "32 bit float mono audio";
    public const string MidiType = "8 bit raw midi";

    private const int AlreadyConnected = 17;

    private readonly JackLibrary library;
    private GCHandle self;
    private volatile ICycleWork[] work = [];
    private int isInCycle;
    private volatile int cycles;
    private volatile int xruns;

    public JackClient(JackServer server, nint handle)
    {
        (Server, Handle, library) = (server, handle, server.Library);
        self = GCHandle.Alloc(this);
        SetCallback("jack_on_shutdown", (delegate* unmanaged<nint, void>)&OnShutdown);
        SetCallback("jack_set_process_callback", (delegate* unmanaged<int, nint, int>)&OnCycle);
        SetCallback("jack_set_xrun_callback", (delegate* unmanaged<nint, int>)&OnXrun);
        SetCallback("jack_set_port_registration_callback", (delegate* unmanaged<uint, int, nint, void>)&OnPortRegistration);
        SetCallback("jack_set_port_connect_callback", (delegate* unmanaged<uint, uint, int, nint, void>)&OnConnection);
    }

    /// <summary>Raised on a thread of the library's, with the port that has left.</summary>
    public event Action<nint>? PortLeft;

    /// <summary>Likewise, with the output, the input, and whether they were connected rather than parted.</summary>
    public event Action<nint, nint, bool>? ConnectionChanged;

    /// <summary>What a cycle's work threw.</summary>
    public CallbackFault Fault { get; } = new();

    public JackServer Server { get; }

    public nint Handle { get; }

    /// <summary>Counted since it opened; any thread.</summary>
    public int Cycles => cycles;

    /// <summary>Counted since it opened; any thread.</summary>
    public int Xruns => xruns;

    /// <summary>With the number that the server adds where the name was taken.</summary>
    public string Name => Server.IsGone
        ? ""
        : Marshal.PtrToStringUTF8(((delegate* unmanaged<nint, nint>)library.Export("jack_get_client_name"))(Handle))!;

    public int SampleRateHz => Call("jack_get_sample_rate");

    public int BufferFrames => Call("jack_get_buffer_size");

    public bool TryActivate()
    {
        bool isActive = Call("jack_activate") == 0;

        // PipeWire knows the rate and the period only once a cycle has run.
        SpinWait.SpinUntil(() => !isActive || !library.IsPipeWire || cycles > 0 || Server.IsGone, 1000);
        return isActive && !Server.IsGone;
    }

    /// <summary>Full names, in the server's order; all, or those that a regular expression finds.</summary>
    public List<string> ListPorts(string type, PortKind kind, string pattern = "")
    {
        List<string> found = [];
        fixed (byte* typeText = Text(type), patternText = Text(pattern))
        {
            var getPorts = (delegate* unmanaged<nint, byte*, byte*, CULong, nint*>)library.Export("jack_get_ports");
            nint* names = Server.IsGone ? null : getPorts(Handle, patternText, typeText, new((uint)kind));
            if (names is not null)
            {
                for (nint* name = names; *name != 0; name++)
                {
                    found.Add(Marshal.PtrToStringUTF8(*name)!);
                }

                ((delegate* unmanaged<void*, void>)library.Export("jack_free"))(names);
            }
        }

        return found;
    }

    /// <summary>The port of that name or alias, or 0.</summary>
    public nint FindPort(string name)
    {
        fixed (byte* text = Text(name))
        {
            return Server.IsGone ? 0 : ((delegate* unmanaged<nint, byte*, nint>)library.Export("jack_port_by_name"))(Handle, text);
        }
    }

    public string NameOf(nint port) => Server.IsGone || port == 0
        ? ""
        : Marshal.PtrToStringUTF8(((delegate* unmanaged<nint, nint>)library.Export("jack_port_name"))(port)) ?? "";

    /// <summary>The frames between a port and the connector that it is captured from or played on.</summary>
    public int LatencyOf(nint port, bool isCapture)
    {
        int* leastAndMost = stackalloc int[] { 0, 0 };
        if (!Server.IsGone && port != 0)
        {
            var getRange = (delegate* unmanaged<nint, int, int*, void>)library.Export("jack_port_get_latency_range");
            getRange(port, isCapture ? 0 : 1, leastAndMost);
        }

        return leastAndMost[1];
    }

    /// <summary>A new port of ours, or 0 if the server refuses it.</summary>
    public nint Register(string name, string type, PortKind kind)
    {
        fixed (byte* nameText = Text(name), typeText = Text(type))
        {
            var register = (delegate* unmanaged<nint, byte*, byte*, CULong, CULong, nint>)library.Export("jack_port_register");
            return Server.IsGone ? 0 : register(Handle, nameText, typeText, new((uint)kind), default);
        }
    }

    public void Unregister(nint port)
    {
        if (Server.IsGone || port == 0)
        {
            return;
        }

        // JACK 2 gives a port's number to the next one at once, but keeps its connections until a later cycle. If an output's number
        // goes to an input meanwhile, two inputs feed each other, and the server overflows its stack or spins for ever.
        if (!library.IsPipeWire)
        {
            _ = ((delegate* unmanaged<nint, nint, int>)library.Export("jack_port_disconnect"))(Handle, port);
            nint connected = library.Export("jack_port_connected");
            SpinWait.SpinUntil(() => Server.IsGone || ((delegate* unmanaged<nint, int>)connected)(port) == 0, 1000);
        }

        string name = NameOf(port);
        _ = Server.IsGone ? 0 : ((delegate* unmanaged<nint, nint, int>)library.Export("jack_port_unregister"))(Handle, port);

        // PipeWire frees the name a little later, and the next port needs it: saved connections know it.
        SpinWait.SpinUntil(() => FindPort(name) == 0, 500);
    }

    public bool TryConnect(string source, string destination)
    {
        fixed (byte* sourceText = Text(source), destinationText = Text(destination))
        {
            var connect = (delegate* unmanaged<nint, byte*, byte*, int>)library.Export("jack_connect");
            return !Server.IsGone && connect(Handle, sourceText, destinationText) is 0 or AlreadyConnected;
        }
    }

    public void SetBufferFrames(int frames) =>
        _ = Server.IsGone ? 0 : ((delegate* unmanaged<nint, int, int>)library.Export("jack_set_buffer_size"))(Handle, frames);

    /// <summary>Adds to each cycle's work, at its start or its end.</summary>
    public void Add(ICycleWork added, bool comesFirst = false) => work = comesFirst ? [added, .. work] : [.. work, added];

    /// <summary>Once this returns, the work is no longer running.</summary>
    public void Remove(ICycleWork removed)
    {
        work = [.. work.Where(other => other != removed)];
        Interlocked.MemoryBarrier();
        int cycle = cycles;
        SpinWait.SpinUntil(() => Volatile.Read(ref isInCycle) == 0 || cycles != cycle, 1000);
    }

    public void Close(bool hasServerDied = false)
    {
        // PipeWire 1.4 corrupts the heap when a client whose ports were connected is closed after its server. So that is only
        // stopped, and leaves two idle threads behind.
        if (hasServerDied && library.IsPipeWire)
        {
            _ = ((delegate* unmanaged<nint, int>)library.Export("jack_deactivate"))(Handle);
            return;
        }

        _ = ((delegate* unmanaged<nint, int>)library.Export("jack_client_close"))(Handle);
        self.Free();
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private static JackClient From(nint argument) => (JackClient)GCHandle.FromIntPtr(argument).Target!;

    [UnmanagedCallersOnly]
    private static int OnCycle(int frames, nint argument)
    {
        var client = From(argument);
        Interlocked.Exchange(ref client.isInCycle, 1);
        foreach (var each in client.work)
        {
            try
            {
                each.Process(frames);
            }
            catch (Exception error)
            {
                client.Fault.Keep(error);
            }
        }

        client.cycles++;
        Volatile.Write(ref client.isInCycle, 0);
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int OnXrun(nint argument)
    {
        From(argument).xruns++;
        return 0;
    }

    [UnmanagedCallersOnly]
    private static void OnPortRegistration(uint id, int isNew, nint argument)
    {
        JackServer.CountChange();
        if (isNew == 0 && From(argument) is var client)
        {
            client.PortLeft?.Invoke(client.PortOf(id));
        }
    }

    [UnmanagedCallersOnly]
    private static void OnConnection(uint output, uint input, int isMade, nint argument)
    {
        var client = From(argument);
        client.ConnectionChanged?.Invoke(client.PortOf(output), client.PortOf(input), isMade != 0);
    }

    [UnmanagedCallersOnly]
    private static void OnShutdown(nint argument) => From(argument).Server.MarkGone();

    private nint PortOf(uint id) => ((delegate* unmanaged<nint, uint, nint>)library.Export("jack_port_by_id"))(Handle, id);

    private int Call(string function) => Server.IsGone ? 0 : ((delegate* unmanaged<nint, int>)library.Export(function))(Handle);

    private void SetCallback(string setter, void* callback) =>
        ((delegate* unmanaged<nint, void*, nint, void>)library.Export(setter))(Handle, callback, GCHandle.ToIntPtr(self));
}
