using System.Runtime.InteropServices;

namespace RealtimePitch.Live.Rig;

/// <summary>As much of libjack as the rig's own clients need.</summary>
internal static unsafe partial class JackApi
{
    public const string AudioType = "32 bit float mono audio";
    public const string MidiType = "8 bit raw midi";
    public const int IsInput = 1;
    public const int IsOutput = 2;
    public const int AlreadyConnected = 17;

    private const string Jack = "libjack.so.0";
    private const int NoStartServer = 1;

    // If another client is leaving at that very moment, the server turns this one away or leaves it holding a dead semaphore.
    public static nint Join(string name)
    {
        nint client = Enumerable.Range(0, 10).Select(_ => jack_client_open(name, NoStartServer, 0)).First(client => client != 0);
        bool isStale = File.ReadLines("/proc/self/maps").Any(line => line.Contains("/jack_sem.") && line.Contains("(deleted)"));
        return isStale && jack_client_close(client) == 0 ? Join(name) : client;
    }

    [LibraryImport(Jack, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint jack_client_open(string name, int options, nint status);

    [LibraryImport(Jack, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint jack_port_register(nint client, string name, string type, nuint flags, nuint size);

    [LibraryImport(Jack, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint jack_port_by_name(nint client, string name);

    [LibraryImport(Jack, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int jack_connect(nint client, string source, string destination);

    [LibraryImport(Jack)]
    public static partial int jack_set_process_callback(nint client, delegate* unmanaged<uint, nint, int> callback, nint argument);

    [LibraryImport(Jack)]
    public static partial int jack_set_xrun_callback(nint client, delegate* unmanaged<nint, int> callback, nint argument);

    [LibraryImport(Jack)]
    public static partial int jack_activate(nint client);

    [LibraryImport(Jack)]
    public static partial int jack_deactivate(nint client);

    [LibraryImport(Jack)]
    public static partial int jack_client_close(nint client);

    [LibraryImport(Jack)]
    public static partial uint jack_last_frame_time(nint client);

    [LibraryImport(Jack)]
    public static partial nint jack_port_get_buffer(nint port, uint frames);

    [LibraryImport(Jack)]
    public static partial uint jack_midi_get_event_count(nint buffer);

    [LibraryImport(Jack)]
    public static partial int jack_midi_event_get(out MidiEvent message, nint buffer, uint index);

    [LibraryImport(Jack)]
    public static partial void jack_midi_clear_buffer(nint buffer);

    [LibraryImport(Jack)]
    public static partial int jack_midi_event_write(nint buffer, uint frame, byte* bytes, nuint size);

    public readonly record struct MidiEvent(uint Frame, nuint Size, nint Bytes);
}
