using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>The bundle's two plugins, mono and stereo. The host keeps their settings, as the values of their ports.</summary>
internal static unsafe class Lv2Entry
{
    private static readonly Lv2Descriptor* Descriptors =
        Permanent.Copy<Lv2Descriptor>([Describe(Lv2Ports.Mono), Describe(Lv2Ports.Stereo)]);

    [UnmanagedCallersOnly(EntryPoint = "rtpitch_lv2_descriptor")]
    public static Lv2Descriptor* GetDescriptor(uint index)
    {
        try
        {
            return index < 2 ? Descriptors + index : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    private static Lv2Descriptor Describe(Lv2Ports ports) => new()
    {
        Uri = Permanent.Text(ports.Uri),
        Instantiate = &Instantiate,
        ConnectPort = &ConnectPort,
        Activate = &Activate,
        Run = &Run,
        Deactivate = null,
        Cleanup = &Cleanup,
        ExtensionData = &ExtensionData,
    };

    [UnmanagedCallersOnly]
    private static nint Instantiate(Lv2Descriptor* descriptor, double sampleRateHz, byte* bundlePath, Lv2Feature** features)
    {
        try
        {
            var ports = descriptor->Uri == Descriptors->Uri ? Lv2Ports.Mono : Lv2Ports.Stereo;
            var map = (Lv2UridMap*)Lv2Uris.Feature(features, "http://lv2plug.in/ns/ext/urid#map"u8);
            var processor = new Processor();
            if (map is not null && processor.TryActivate(sampleRateHz))
            {
                return Handle.To(new Lv2Instance(processor, ports, new(map)));
            }

            processor.Dispose();
            return 0;
        }
        catch (Exception)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly]
    private static void ConnectPort(nint handle, uint port, nint location)
    {
        var locations = Handle.Target<Lv2Instance>(handle).Locations;
        if (port < locations.Length)
        {
            locations[port] = location;
        }
    }

    [UnmanagedCallersOnly]
    private static void Activate(nint handle) => Handle.Target<Lv2Instance>(handle).Processor.Interrupt();

    [UnmanagedCallersOnly]
    private static void Run(nint handle, uint frames)
    {
        var instance = Handle.Target<Lv2Instance>(handle);
        var block = new Lv2Block(instance);
        instance.ReadControls();
        instance.Processor.Process(block.Audio((int)frames), ref block);
        instance.WriteMeters();
    }

    [UnmanagedCallersOnly]
    private static void Cleanup(nint handle)
    {
        // A host that is slow to clean up the UI must not have it read what has been freed.
        Handle.Target<Lv2Instance>(handle).LastWindow?.Close();
        Handle.Target<Lv2Instance>(handle).Processor.Dispose();
        Handle.Free(handle);
    }

    [UnmanagedCallersOnly]
    private static void* ExtensionData(byte* uri) => null;
}
