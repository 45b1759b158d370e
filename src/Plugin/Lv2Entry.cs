using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin;

/// <summary>The C interface of lv2/core/lv2.h. An exception must not reach the host, where it would end the process.</summary>
internal static unsafe class Lv2Entry
{
    private const int AudioPort = 0;
    private const int MidiPort = 1;
    private const int FirstControlPort = 2;
    private const int Ports = FirstControlPort + Controls.Count;

    private static readonly Descriptor* Plugin = Describe();

    [UnmanagedCallersOnly(EntryPoint = "lv2_descriptor")]
    private static Descriptor* GetDescriptor(uint index) => index == 0 ? Plugin : null;

    private static Descriptor* Describe()
    {
        var descriptor = (Descriptor*)RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(Lv2Entry), sizeof(Descriptor));
        *descriptor = new()
        {
            Uri = Literal("urn:realtimepitch:audio-to-midi"u8),
            Instantiate = &Instantiate,
            ConnectPort = &ConnectPort,
            Activate = &Activate,
            Run = &Run,
            Deactivate = null,
            Cleanup = &Cleanup,
            ExtensionData = &ExtensionData,
        };
        return descriptor;
    }

    // A UTF-8 literal lies in the library's own data, with a zero after it.
    private static byte* Literal(ReadOnlySpan<byte> text) => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(text));

    private static Connected From(nint handle) => (Connected)GCHandle.FromIntPtr(handle).Target!;

    [UnmanagedCallersOnly]
    private static nint Instantiate(Descriptor* descriptor, double sampleRateHz, byte* bundlePath, Feature** features)
    {
        for (; features is not null && *features is not null; features++)
        {
            if (!MemoryMarshal.CreateReadOnlySpanFromNullTerminated((*features)->Uri).SequenceEqual("http://lv2plug.in/ns/ext/urid#map"u8))
            {
                continue;
            }

            var map = (UridMap*)(*features)->Data;
            var types = new AtomTypes(
                map->Map(map->Handle, Literal("http://lv2plug.in/ns/ext/atom#Sequence"u8)),
                map->Map(map->Handle, Literal("http://lv2plug.in/ns/ext/midi#MidiEvent"u8)));
            try
            {
                return GCHandle.ToIntPtr(GCHandle.Alloc(new Connected(new((int)Math.Round(sampleRateHz)), types)));
            }
            catch (Exception error) when (error is ArgumentException or OutOfMemoryException)
            {
                return 0;
            }
        }

        return 0;
    }

    [UnmanagedCallersOnly]
    private static void ConnectPort(nint handle, uint port, nint location)
    {
        if (port < Ports)
        {
            From(handle).Locations[port] = location;
        }
    }

    [UnmanagedCallersOnly]
    private static void Activate(nint handle) => From(handle).Instance.Activate();

    [UnmanagedCallersOnly]
    private static void Run(nint handle, uint frames)
    {
        var plugin = From(handle);
        Span<float> values = stackalloc float[Controls.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = plugin.Locations[FirstControlPort + i] is not 0 and var control ? *(float*)control : float.NaN;
        }

        // The host announces the buffer's capacity as the size of the atom in it. Hosts differ on whether that counts the
        // atom's header, so the smaller reading is taken.
        var (audio, midi) = (plugin.Locations[AudioPort], plugin.Locations[MidiPort]);
        var output = new AtomSequence(midi == 0 ? [] : new Span<byte>((byte*)midi, *(int*)midi), plugin.Types);
        try
        {
            plugin.Instance.Run(audio == 0 ? [] : new ReadOnlySpan<float>((float*)audio, (int)frames), Controls.Read(values), ref output);
        }
        catch (Exception)
        {
            // Starting afresh releases the notes, and costs the user less than their host would.
            plugin.Instance.Activate();
        }
    }

    [UnmanagedCallersOnly]
    private static void Cleanup(nint handle) => GCHandle.FromIntPtr(handle).Free();

    [UnmanagedCallersOnly]
    private static void* ExtensionData(byte* uri) => null;

    private sealed record Connected(PluginInstance Instance, AtomTypes Types)
    {
        public nint[] Locations { get; } = new nint[Ports];
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Descriptor
    {
        public byte* Uri;
        public delegate* unmanaged<Descriptor*, double, byte*, Feature**, nint> Instantiate;
        public delegate* unmanaged<nint, uint, nint, void> ConnectPort;
        public delegate* unmanaged<nint, void> Activate;
        public delegate* unmanaged<nint, uint, void> Run;
        public delegate* unmanaged<nint, void> Deactivate;
        public delegate* unmanaged<nint, void> Cleanup;
        public delegate* unmanaged<byte*, void*> ExtensionData;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Feature
    {
        public byte* Uri;
        public void* Data;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct UridMap
    {
        public void* Handle;
        public delegate* unmanaged<void*, byte*, uint> Map;
    }
}
