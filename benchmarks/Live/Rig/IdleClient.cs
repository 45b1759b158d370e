using System.Runtime.InteropServices;
using static RealtimePitch.Live.Rig.JackApi;

namespace RealtimePitch.Live.Rig;

/// <summary>The control: a client that only counts the probe's cycles. What it loses, the machine lost.</summary>
internal static unsafe class IdleClient
{
    public const string Input = "idle:in";

    private static nint input;
    private static CycleStamps stamps;

    /// <summary>Prints the count when its standard input ends.</summary>
    public static void Run()
    {
        nint client = Join("idle");
        input = jack_port_register(client, "in", AudioType, IsInput, 0);
        _ = jack_set_process_callback(client, &OnCycle, 0) | jack_activate(client);
        Console.In.ReadToEnd();
        _ = jack_deactivate(client);
        Console.WriteLine(stamps.Count);
    }

    [UnmanagedCallersOnly]
    private static int OnCycle(uint frames, nint argument)
    {
        stamps.Read(new((void*)jack_port_get_buffer(input, frames), (int)frames));
        return 0;
    }
}
