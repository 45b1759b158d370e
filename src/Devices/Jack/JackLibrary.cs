using System.Runtime.InteropServices;
using RealtimePitch.Shared;

namespace RealtimePitch.Devices.Jack;

/// <summary>
/// One libjack: JACK's own or PipeWire's. Both may be loaded at once, so nothing is a static import. What a cycle calls is bound
/// beforehand; the rest is looked up by <see cref="Export"/>.
/// </summary>
internal sealed unsafe class JackLibrary
{
    // Where Debian, Fedora and Arch keep the library that pw-jack puts on the path.
    private static readonly string[] PipeWireFolders =
        ["/usr/lib/x86_64-linux-gnu", "/usr/lib/aarch64-linux-gnu", "/usr/lib64", "/usr/lib", "/usr/local/lib"];

    private static readonly Lazy<JackLibrary?> OnPath = new(() => From(NativeModule.TryLoad("jack", 0), isOnPath: true));
    private static readonly Lazy<JackLibrary?> OffPath = new(() => From(LoadPipeWires(), isOnPath: false));

    private readonly nint handle;

    private JackLibrary(nint handle, bool isOnPath)
    {
        (this.handle, IsOnPath) = (handle, isOnPath);
        IsPipeWire = NativeLibrary.TryGetExport(handle, "pw_init", out _);
        PortBuffer = (delegate* unmanaged<nint, int, void*>)Export("jack_port_get_buffer");
        CycleFrame = (delegate* unmanaged<nint, uint>)Export("jack_last_frame_time");
        FramesIntoCycle = (delegate* unmanaged<nint, uint>)Export("jack_frames_since_cycle_start");
        ClearMidi = (delegate* unmanaged<void*, void>)Export("jack_midi_clear_buffer");
        WriteMidi = (delegate* unmanaged<void*, int, byte*, nuint, int>)Export("jack_midi_event_write");
        CountMidi = (delegate* unmanaged<void*, uint>)Export("jack_midi_get_event_count");
        ReadMidi = (delegate* unmanaged<MidiEvent*, void*, uint, int>)Export("jack_midi_event_get");
    }

    public bool IsPipeWire { get; }

    /// <summary>Whether it is the one that other programs get. If not, this desktop's synths are more likely ALSA's clients.</summary>
    public bool IsOnPath { get; }

    public delegate* unmanaged<nint, int, void*> PortBuffer { get; }

    public delegate* unmanaged<nint, uint> CycleFrame { get; }

    public delegate* unmanaged<nint, uint> FramesIntoCycle { get; }

    public delegate* unmanaged<void*, void> ClearMidi { get; }

    public delegate* unmanaged<void*, int, byte*, nuint, int> WriteMidi { get; }

    public delegate* unmanaged<void*, uint> CountMidi { get; }

    public delegate* unmanaged<MidiEvent*, void*, uint, int> ReadMidi { get; }

    /// <summary>Those installed, in the order in which to try their servers.</summary>
    public static IEnumerable<JackLibrary> Installed()
    {
        if (!OperatingSystem.IsWindows() && OnPath.Value is { } usual)
        {
            yield return usual;
        }

        if (OperatingSystem.IsLinux() && OnPath.Value is not { IsPipeWire: true } && OffPath.Value is { } pipeWires)
        {
            yield return pipeWires;
        }
    }

    public nint Export(string name) => NativeLibrary.GetExport(handle, name);

    /// <summary>Stops the library's threads from printing.</summary>
    public void Silence()
    {
        // Any harmless C function serves as a handler, and spares those threads a trip into the runtime.
        nint ignore = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getpid");
        ((delegate* unmanaged<nint, void>)Export("jack_set_error_function"))(ignore);
        ((delegate* unmanaged<nint, void>)Export("jack_set_info_function"))(ignore);
    }

    private static JackLibrary? From(nint handle, bool isOnPath) => handle == 0 ? null : new(handle, isOnPath);

    private static nint LoadPipeWires() =>
        (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "").Split(':').Where(Path.IsPathRooted).Concat(PipeWireFolders)
            .Select(folder => NativeLibrary.TryLoad($"{folder}/pipewire-0.3/jack/libjack.so.0", out nint handle) ? handle : 0)
            .FirstOrDefault(handle => handle != 0);

    public readonly record struct MidiEvent(uint Frame, nuint Size, nint Bytes);
}
