using System.Drawing;
using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using static RealtimePitch.Plugin.Windowing.Win32;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>The editor's window on Windows. It takes the focus only while a value is typed, so otherwise keys go to the host.</summary>
internal sealed unsafe class Win32Window : IChildWindow
{
    private const int UserData = -21;
    private const int WheelNotch = 120;

    private static readonly Lazy<string> ClassName = new(Register);

    private readonly EditorWindow owner;
    private readonly nint self;
    private nint window;
    private nint context;
    private nint hostFocus;
    private int wheelRest;
    private string? pathToDrag;

    /// <exception cref="IOException">There is no such parent.</exception>
    public Win32Window(EditorWindow owner, nint parent, out nint handle)
    {
        const uint Visible = 0x1000_0000, Child = 0x4000_0000;
        var (size, style) = (owner.Pixels, parent == 0 ? Visible : Visible | Child);
        handle = window = CreateWindowExW(0, ClassName.Value, Identity.Name, style, 0, 0, size.Width, size.Height, parent, 0, 0, 0);
        (this.owner, self) = (owner, window != 0 ? Handle.To(this) : throw new IOException("Windows refuses the window."));
        SetWindowLongPtrW(window, UserData, self);
        SetTimer(window, 1, EditorWindow.FrameMs, 0);
    }

    private enum Message : uint
    {
        Paint = 0x0F,
        EraseBackground = 0x14,
        Destroyed = 0x82,
        GetDialogCode = 0x87,
        KeyDown = 0x100,
        KeyUp = 0x101,
        Character = 0x102,
        Timer = 0x113,
        MouseMove = 0x200,
        LeftDown = 0x201,
        LeftUp = 0x202,
        Wheel = 0x20A,
        CaptureChanged = 0x215,
        MouseLeave = 0x2A3,
        StartDrag = 0x400,
    }

    public bool IsSeen => IsWindowVisible(window) != 0;

    public static float Scale()
    {
        const int PixelsPerInch = 88;
        nint screen = GetDC(0);
        int dpi = GetDeviceCaps(screen, PixelsPerInch);
        ReleaseDC(0, screen);
        return dpi / 96f;
    }

    public void Resize(Size pixels)
    {
        const uint OnlySize = 0x2 | 0x4 | 0x10;
        SetWindowPos(window, 0, 0, 0, pixels.Width, pixels.Height, OnlySize);
    }

    public void Poll()
    {
        // The host's message loop calls the window's procedure.
    }

    public void Show(Rectangle area, ReadOnlySpan<uint> pixels)
    {
        context = context != 0 || window == 0 ? context : GetDC(window);
        var header = new BitmapHeader(sizeof(BitmapHeader), area.Width, -area.Height, Planes: 1, BitsPerPixel: 32);
        SetDIBitsToDevice(context, area.X, area.Y, area.Width, area.Height, 0, 0, 0, area.Height, pixels, header, 0);
    }

    public void Flush()
    {
        if (context != 0)
        {
            ReleaseDC(window, context);
            context = 0;
        }
    }

    public void TakeKeys(bool isTaken)
    {
        if (isTaken != (GetFocus() == window))
        {
            hostFocus = SetFocus(isTaken ? window : hostFocus != 0 ? hostFocus : GetParent(window));
        }
    }

    /// <summary>Windows drags in a message loop of its own, which must not run within a frame.</summary>
    public void Drag(string path)
    {
        pathToDrag = path;
        PostMessageW(window, (uint)Message.StartDrag, 0, 0);
    }

    public void Dispose()
    {
        SetWindowLongPtrW(window, UserData, 0);
        DestroyWindow(window);
        Handle.Free(self);
    }

    /// <summary>Each copy of the library has a class of its own, since each has its own procedure.</summary>
    private static string Register()
    {
        const nint Arrow = 32512;
        delegate* unmanaged<nint, uint, nint, nint, nint> procedure = &Procedure;
        string name = $"{Identity.Name}-{(nint)procedure:X}";
        fixed (char* text = name)
        {
            _ = RegisterClassW(new() { Procedure = procedure, Cursor = LoadCursorW(0, Arrow), ClassName = text });
        }

        return name;
    }

    [UnmanagedCallersOnly]
    private static nint Procedure(nint window, uint message, nint first, nint second)
    {
        nint self = GetWindowLongPtrW(window, UserData);
        nint? answer = self == 0 ? null : Handle.Target<Win32Window>(self).Take((Message)message, first, second);
        return answer ?? DefWindowProcW(window, message, first, second);
    }

    /// <summary>Null for a message that is left to Windows.</summary>
    private nint? Take(Message message, nint first, nint second)
    {
        const int WantsAllKeys = 4, TellOfLeaving = 2;
        bool isTyping = owner.View is { IsTyping: true };
        if (message is Message.MouseMove or Message.LeftDown or Message.LeftUp)
        {
            owner.View?.Move((short)second, (short)(second >> 16));
        }

        switch (message)
        {
            case Message.Paint:
                ValidateRect(window, null);
                owner.View?.Expose();
                owner.Draw();
                break;
            case Message.Timer:
                owner.Draw();
                break;
            case Message.MouseMove:
                TrackMouseEvent(new(sizeof(MouseTracking), TellOfLeaving, window));
                break;
            case Message.MouseLeave:
                owner.View?.Move(float.NaN, float.NaN);
                break;
            case Message.LeftDown:
                SetCapture(window);
                owner.Use(GetMessageTime(), static (editor, ms) => editor.View!.Press(ms));
                break;
            case Message.LeftUp:
                ReleaseCapture();
                break;
            case Message.CaptureChanged:
                owner.Use(0, static (editor, _) => editor.View!.Release());
                break;
            case Message.Wheel:
                (int steps, wheelRest) = Math.DivRem(wheelRest + (short)(first >> 16), WheelNotch);
                owner.Use(steps, static (editor, steps) => editor.View!.Scroll(steps));
                break;
            case Message.Character:
                owner.TryType((char)first);
                break;
            case Message.KeyDown or Message.KeyUp when !isTyping:
                PostMessageW(GetParent(window), (uint)message, first, second);
                break;
            case Message.StartDrag when pathToDrag is { } path:
                pathToDrag = null;
                ReleaseCapture();
                Win32Drag.Run(path);
                break;
            case Message.Destroyed:
                window = 0;
                return null;
            default:
                return message == Message.EraseBackground ? 1 : message == Message.GetDialogCode && isTyping ? WantsAllKeys : null;
        }

        return 0;
    }
}
