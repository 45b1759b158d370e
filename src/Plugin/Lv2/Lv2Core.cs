#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Lv2;

// The structures of lv2/core/lv2.h, urid/urid.h, options/options.h and ui/ui.h.

internal unsafe struct Lv2Descriptor
{
    public byte* Uri;
    public delegate* unmanaged<Lv2Descriptor*, double, byte*, Lv2Feature**, nint> Instantiate;
    public delegate* unmanaged<nint, uint, nint, void> ConnectPort;
    public delegate* unmanaged<nint, void> Activate;
    public delegate* unmanaged<nint, uint, void> Run;
    public delegate* unmanaged<nint, void> Deactivate;
    public delegate* unmanaged<nint, void> Cleanup;
    public delegate* unmanaged<byte*, void*> ExtensionData;
}

internal unsafe struct Lv2Feature
{
    public byte* Uri;
    public void* Data;
}

internal unsafe struct Lv2UridMap
{
    public void* Handle;
    public delegate* unmanaged<void*, byte*, uint> Map;
}

internal unsafe struct Lv2Option
{
    public int Context;
    public uint Subject;
    public uint Key;
    public uint Size;
    public uint Type;
    public void* Value;
}

internal unsafe struct Lv2UiDescriptor
{
    public byte* Uri;
    public delegate* unmanaged<Lv2UiDescriptor*, byte*, byte*, nint, void*, nint*, Lv2Feature**, nint> Instantiate;
    public delegate* unmanaged<nint, void> Cleanup;
    public delegate* unmanaged<nint, uint, uint, uint, float*, void> PortEvent;
    public delegate* unmanaged<byte*, void*> ExtensionData;
}

internal unsafe struct Lv2UiResize
{
    public nint Handle;
    public delegate* unmanaged<nint, int, int, int> UiResize;
}

internal unsafe struct Lv2UiTouch
{
    public void* Handle;
    public delegate* unmanaged<void*, uint, bool, void> Touch;
}

internal unsafe struct Lv2UiIdle
{
    public delegate* unmanaged<nint, int> Idle;
}
