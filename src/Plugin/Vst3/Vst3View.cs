using System.Drawing;
using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>IPlugView, IPlugViewContentScaleSupport and Linux's ITimerHandler, in one object that keeps its instance alive.</summary>
internal sealed unsafe class Vst3View : Vst3Object
{
    private static readonly (Guid, nint)[] Interfaces =
    [
        (Uid.PlugView, (nint)Permanent.Copy(new PlugViewTable
        {
            Unknown = Unknown,
            IsPlatformTypeSupported = &IsPlatformTypeSupported,
            Attached = &Attached,
            Removed = &Removed,
            OnWheel = &OnWheel,
            OnKeyDown = &OnKeyDown,
            OnKeyUp = &OnKeyUp,
            GetSize = &GetSize,
            OnSize = &OnSize,
            OnFocus = &OnFocus,
            SetFrame = &SetFrame,
            CanResize = &CanResize,
            CheckSizeConstraint = &CheckSizeConstraint,
        })),
        (Uid.ContentScale, (nint)Permanent.Copy(new ContentScaleTable { Unknown = Unknown, SetContentScaleFactor = &SetScale })),
        (Uid.TimerHandler, (nint)Permanent.Copy(new TimerHandlerTable { Unknown = Unknown, OnTimer = &OnTimer })),
    ];

    private readonly Vst3Instance instance;
    private readonly EditorWindow window;
    private PlugFrameTable** frame;
    private RunLoopTable** runLoop;

    public Vst3View(Vst3Instance instance)
        : base(Interfaces)
    {
        (this.instance, window) = (instance, new(instance.Processor, instance.Edits));
        window.Follow(instance.LastWindow);
        instance.LastWindow = window;
        instance.AddReference();
    }

    protected override void Free()
    {
        Close();
        instance.DropReference();
    }

    private static Vst3View Of(void* self) => Owner<Vst3View>(self);

    private static bool IsOurs(byte* type) => CText.Read(type).SequenceEqual(OperatingSystem.IsWindows() ? "HWND"u8 : "X11EmbedWindowID"u8);

    private static Size SizeOf(ViewRect* rect) => new(rect->Right - rect->Left, rect->Bottom - rect->Top);

    private static int Give(ViewRect* rect, Size size)
    {
        (rect->Right, rect->Bottom) = (rect->Left + size.Width, rect->Top + size.Height);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int IsPlatformTypeSupported(void* self, byte* type) => Result.From(IsOurs(type));

    [UnmanagedCallersOnly]
    private static int Attached(void* self, nint parent, byte* type) => Result.From(IsOurs(type) && Of(self).TryOpen(parent));

    [UnmanagedCallersOnly]
    private static int Removed(void* self)
    {
        Of(self).Close();
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int OnWheel(void* self, float distance) => Result.False;

    [UnmanagedCallersOnly]
    private static int OnKeyDown(void* self, ushort character, short virtualKey, short modifiers) => Result.From(Of(self).window.TryType(
        virtualKey switch
        {
            1 => '\b',
            4 or 19 => '\r',
            6 => '\e',
            7 => ' ',
            >= 24 and <= 39 => "0123456789*+,-./"[virtualKey - 24], // The keypad.
            _ => (char)character,
        }));

    [UnmanagedCallersOnly]
    private static int OnKeyUp(void* self, ushort character, short virtualKey, short modifiers) => Result.False;

    [UnmanagedCallersOnly]
    private static int GetSize(void* self, ViewRect* rect)
    {
        if (rect is null)
        {
            return Result.InvalidArgument;
        }

        *rect = default;
        return Give(rect, Of(self).window.Pixels);
    }

    [UnmanagedCallersOnly]
    private static int OnSize(void* self, ViewRect* rect)
    {
        if (rect is null)
        {
            return Result.InvalidArgument;
        }

        Of(self).window.Resize(SizeOf(rect));
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int OnFocus(void* self, byte hasFocus) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int SetFrame(void* self, PlugFrameTable** frame)
    {
        Of(self).frame = frame;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CanResize(void* self) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int CheckSizeConstraint(void* self, ViewRect* rect) =>
        rect is null ? Result.InvalidArgument : Give(rect, Of(self).window.Fit(SizeOf(rect)));

    [UnmanagedCallersOnly]
    private static int SetScale(void* self, float scale)
    {
        var (view, before) = (Of(self), Of(self).window.Pixels);
        view.window.SetScale(scale);
        var rect = new ViewRect(0, 0, view.window.Pixels.Width, view.window.Pixels.Height);
        _ = view.frame is null || view.window.Pixels == before ? 0 : (*view.frame)->ResizeView(view.frame, view.Find(Uid.PlugView), &rect);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static void OnTimer(void* self) => Of(self).window.Tick();

    private bool TryOpen(nint parent)
    {
        Close();
        var id = Uid.RunLoop;
        void* found = null;
        if (EditorWindow.NeedsTicks && frame is not null && (*frame)->Unknown.QueryInterface(frame, &id, &found) == Result.Ok)
        {
            runLoop = (RunLoopTable**)found;
            _ = (*runLoop)->RegisterTimer(runLoop, Find(Uid.TimerHandler), EditorWindow.FrameMs);
        }

        return (runLoop is not null || !EditorWindow.NeedsTicks) && window.Open(parent) != 0;
    }

    private void Close()
    {
        var stopped = runLoop;
        runLoop = null;
        if (stopped is not null)
        {
            _ = (*stopped)->UnregisterTimer(stopped, Find(Uid.TimerHandler));
            _ = (*stopped)->Unknown.Release(stopped);
        }

        window.Close();
    }
}
