#pragma warning disable CS0649 // Fields that stay zero.

using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>What is used of Windows, under its own names. Results that nothing could be done about are left out.</summary>
internal static unsafe partial class Win32
{
    [LibraryImport("user32")]
    public static partial ushort RegisterClassW(in WindowClass windowClass);

    [LibraryImport("user32", StringMarshalling = StringMarshalling.Utf16)]
    public static partial nint CreateWindowExW(
        uint moreStyle, string className, string title, uint style, int x, int y, int width, int height, nint parent, nint menu,
        nint module, nint parameter);

    [LibraryImport("user32")]
    public static partial void DestroyWindow(nint window);

    [LibraryImport("user32")]
    public static partial nint DefWindowProcW(nint window, uint message, nint first, nint second);

    [LibraryImport("user32")]
    public static partial void PostMessageW(nint window, uint message, nint first, nint second);

    [LibraryImport("user32")]
    public static partial int GetMessageTime();

    [LibraryImport("user32")]
    public static partial void SetWindowLongPtrW(nint window, int index, nint value);

    [LibraryImport("user32")]
    public static partial nint GetWindowLongPtrW(nint window, int index);

    [LibraryImport("user32")]
    public static partial void SetWindowPos(nint window, nint after, int x, int y, int width, int height, uint flags);

    [LibraryImport("user32")]
    public static partial void SetTimer(nint window, nuint id, uint periodMs, nint callback);

    [LibraryImport("user32")]
    public static partial nint LoadCursorW(nint module, nint name);

    [LibraryImport("user32")]
    public static partial int IsWindowVisible(nint window);

    [LibraryImport("user32")]
    public static partial nint GetParent(nint window);

    [LibraryImport("user32")]
    public static partial nint GetFocus();

    [LibraryImport("user32")]
    public static partial nint SetFocus(nint window);

    [LibraryImport("user32")]
    public static partial void SetCapture(nint window);

    [LibraryImport("user32")]
    public static partial void ReleaseCapture();

    [LibraryImport("user32")]
    public static partial void TrackMouseEvent(in MouseTracking tracking);

    [LibraryImport("user32")]
    public static partial void ValidateRect(nint window, void* area);

    [LibraryImport("user32")]
    public static partial nint GetDC(nint window);

    [LibraryImport("user32")]
    public static partial void ReleaseDC(nint window, nint context);

    [LibraryImport("gdi32")]
    public static partial int GetDeviceCaps(nint context, int index);

    [LibraryImport("gdi32")]
    public static partial void SetDIBitsToDevice(
        nint context, int x, int y, int width, int height, int fromX, int fromY, int firstLine, int lines, ReadOnlySpan<uint> pixels,
        in BitmapHeader header, uint colourUse);

    [LibraryImport("ole32")]
    public static partial int OleInitialize(nint reserved);

    [LibraryImport("ole32")]
    public static partial void OleUninitialize();

    [LibraryImport("ole32")]
    public static partial void DoDragDrop(void* data, void* source, uint allowedEffects, out uint effect);

    [LibraryImport("shell32", StringMarshalling = StringMarshalling.Utf16)]
    public static partial int SHCreateItemFromParsingName(string path, nint bindContext, in Guid interfaceId, out void* item);
}

/// <summary>WNDCLASSW.</summary>
internal unsafe struct WindowClass
{
    public uint Style;
    public delegate* unmanaged<nint, uint, nint, nint, nint> Procedure;
    public int ClassBytes;
    public int WindowBytes;
    public nint Module;
    public nint Icon;
    public nint Cursor;
    public nint Background;
    public char* MenuName;
    public char* ClassName;
}

/// <summary>TRACKMOUSEEVENT.</summary>
internal readonly record struct MouseTracking(int Bytes, uint Flags, nint Window, uint HoverMs = 0);

/// <summary>BITMAPINFOHEADER, whose other fields are zero. A negative height puts the top row first.</summary>
[StructLayout(LayoutKind.Sequential, Size = 40)]
internal readonly record struct BitmapHeader(int Bytes, int Width, int Height, short Planes, short BitsPerPixel);
