#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Vst3;

// The interfaces of VST 3's pluginterfaces/gui, and the one through which a controller tells its host of edits.

internal record struct ViewRect(int Left, int Top, int Right, int Bottom);

internal unsafe struct PlugViewTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, byte*, int> IsPlatformTypeSupported;
    public delegate* unmanaged<void*, nint, byte*, int> Attached;
    public delegate* unmanaged<void*, int> Removed;
    public delegate* unmanaged<void*, float, int> OnWheel;
    public delegate* unmanaged<void*, ushort, short, short, int> OnKeyDown;
    public delegate* unmanaged<void*, ushort, short, short, int> OnKeyUp;
    public delegate* unmanaged<void*, ViewRect*, int> GetSize;
    public delegate* unmanaged<void*, ViewRect*, int> OnSize;
    public delegate* unmanaged<void*, byte, int> OnFocus;
    public delegate* unmanaged<void*, PlugFrameTable**, int> SetFrame;
    public delegate* unmanaged<void*, int> CanResize;
    public delegate* unmanaged<void*, ViewRect*, int> CheckSizeConstraint;
}

internal unsafe struct ContentScaleTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, float, int> SetContentScaleFactor;
}

internal unsafe struct PlugFrameTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<PlugFrameTable**, void*, ViewRect*, int> ResizeView;
}

internal unsafe struct TimerHandlerTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, void> OnTimer;
}

internal unsafe struct RunLoopTable
{
    public UnknownTable Unknown;
    public void* RegisterEventHandler;
    public void* UnregisterEventHandler;
    public delegate* unmanaged<RunLoopTable**, void*, ulong, int> RegisterTimer;
    public delegate* unmanaged<RunLoopTable**, void*, int> UnregisterTimer;
}

internal unsafe struct ComponentHandlerTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<ComponentHandlerTable**, uint, int> BeginEdit;
    public delegate* unmanaged<ComponentHandlerTable**, uint, double, int> PerformEdit;
    public delegate* unmanaged<ComponentHandlerTable**, uint, int> EndEdit;
    public delegate* unmanaged<ComponentHandlerTable**, int, int> RestartComponent;
}
