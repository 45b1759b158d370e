#pragma warning disable CS0649 // The server fills these structures.

using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>
/// What is used of libxcb. Unlike Xlib it has no handler of errors for the whole process, which would be the host's, and would end it
/// for a window that has just gone. Requests return a cookie; replies and events must be freed.
/// </summary>
internal static unsafe partial class Xcb
{
    private const string Library = "libxcb.so.1";

    [LibraryImport(Library, EntryPoint = "xcb_connect")]
    public static partial nint Connect(byte* display, int* screen);

    [LibraryImport(Library, EntryPoint = "xcb_connection_has_error")]
    public static partial int HasError(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_disconnect")]
    public static partial void Disconnect(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_flush")]
    public static partial void Flush(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_get_setup")]
    public static partial void* GetSetup(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_setup_roots_iterator")]
    public static partial XcbScreenIterator Screens(void* setup);

    [LibraryImport(Library, EntryPoint = "xcb_screen_next")]
    public static partial void NextScreen(XcbScreenIterator* screens);

    [LibraryImport(Library, EntryPoint = "xcb_generate_id")]
    public static partial uint NewId(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_poll_for_event")]
    public static partial XcbEvent* PollForEvent(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_wait_for_reply")]
    public static partial byte* WaitForReply(nint connection, uint cookie, void** error);

    [LibraryImport(Library, EntryPoint = "xcb_request_check")]
    public static partial void* ErrorOf(nint connection, uint cookie);

    [LibraryImport(Library, EntryPoint = "xcb_create_window_checked")]
    public static partial uint CreateWindow(
        nint connection, byte depth, uint window, uint parent, short x, short y, ushort width, ushort height, ushort border, ushort kind,
        uint visual, uint valueMask, ReadOnlySpan<uint> values);

    [LibraryImport(Library, EntryPoint = "xcb_map_window")]
    public static partial void MapWindow(nint connection, uint window);

    [LibraryImport(Library, EntryPoint = "xcb_destroy_window_checked")]
    public static partial uint DestroyWindow(nint connection, uint window);

    [LibraryImport(Library, EntryPoint = "xcb_configure_window")]
    public static partial void ConfigureWindow(nint connection, uint window, ushort valueMask, ReadOnlySpan<uint> values);

    [LibraryImport(Library, EntryPoint = "xcb_change_window_attributes")]
    public static partial void ChangeAttributes(nint connection, uint window, uint valueMask, ReadOnlySpan<uint> values);

    [LibraryImport(Library, EntryPoint = "xcb_get_window_attributes")]
    public static partial uint GetAttributes(nint connection, uint window);

    [LibraryImport(Library, EntryPoint = "xcb_create_gc")]
    public static partial void CreateContext(nint connection, uint context, uint window, uint valueMask, ReadOnlySpan<uint> values);

    [LibraryImport(Library, EntryPoint = "xcb_put_image")]
    public static partial void PutImage(
        nint connection, byte format, uint window, uint context, ushort width, ushort height, short x, short y, byte leftPad, byte depth,
        int bytes, ReadOnlySpan<uint> pixels);

    [LibraryImport(Library, EntryPoint = "xcb_open_font")]
    public static partial void OpenFont(nint connection, uint font, ushort length, ReadOnlySpan<byte> name);

    [LibraryImport(Library, EntryPoint = "xcb_create_glyph_cursor")]
    public static partial void CreateGlyphCursor(
        nint connection, uint cursor, uint font, uint maskFont, ushort glyph, ushort maskGlyph, ushort red, ushort green, ushort blue,
        ushort edgeRed, ushort edgeGreen, ushort edgeBlue);

    [LibraryImport(Library, EntryPoint = "xcb_intern_atom")]
    public static partial uint InternAtom(nint connection, byte onlyIfExists, ushort length, ReadOnlySpan<byte> name);

    [LibraryImport(Library, EntryPoint = "xcb_change_property")]
    public static partial void ChangeProperty(
        nint connection, byte mode, uint window, uint property, uint type, byte bitsPerItem, int items, ReadOnlySpan<byte> data);

    [LibraryImport(Library, EntryPoint = "xcb_get_property")]
    public static partial uint GetProperty(nint connection, byte delete, uint window, uint property, uint type, uint firstWord, uint words);

    [LibraryImport(Library, EntryPoint = "xcb_send_event")]
    public static partial void SendEvent(nint connection, byte propagate, uint window, uint eventMask, in XcbEvent sent);

    [LibraryImport(Library, EntryPoint = "xcb_set_selection_owner")]
    public static partial void SetSelectionOwner(nint connection, uint owner, uint selection, uint time);

    [LibraryImport(Library, EntryPoint = "xcb_query_pointer")]
    public static partial uint QueryPointer(nint connection, uint window);

    [LibraryImport(Library, EntryPoint = "xcb_get_input_focus")]
    public static partial uint GetInputFocus(nint connection);

    [LibraryImport(Library, EntryPoint = "xcb_set_input_focus")]
    public static partial void SetInputFocus(nint connection, byte revertTo, uint window, uint time);

    [LibraryImport(Library, EntryPoint = "xcb_get_keyboard_mapping")]
    public static partial uint GetKeyboardMapping(nint connection, byte firstKeycode, byte count);
}

/// <summary>The start of xcb_screen_t.</summary>
[StructLayout(LayoutKind.Explicit)]
internal struct XcbScreen
{
    [FieldOffset(0)] public uint Root;
    [FieldOffset(4)] public uint DefaultColormap;
    [FieldOffset(32)] public uint RootVisual;
    [FieldOffset(38)] public byte RootDepth;
}

internal unsafe struct XcbScreenIterator
{
    public XcbScreen* Data;
    public int Rem;
    public int Index;
}

internal enum XcbEventKind
{
    KeyPress = 2,
    ButtonPress = 4,
    ButtonRelease = 5,
    MotionNotify = 6,
    LeaveNotify = 8,
    Expose = 12,
    ConfigureNotify = 22,
    SelectionRequest = 30,
    SelectionNotify = 31,
    ClientMessage = 33,
}

/// <summary>Any event or reply: 32 bytes, whose words after the first differ with its kind.</summary>
[StructLayout(LayoutKind.Explicit, Size = 32)]
internal unsafe struct XcbEvent
{
    [FieldOffset(0)] public byte ResponseType;
    [FieldOffset(1)] public byte Detail;
    [FieldOffset(4)] public fixed uint Words[7];

    // Of the pointer and the keyboard.
    [FieldOffset(4)] public uint Time;
    [FieldOffset(24)] public short EventX;
    [FieldOffset(26)] public short EventY;
    [FieldOffset(28)] public ushort State;

    // Of ConfigureNotify.
    [FieldOffset(20)] public ushort Width;
    [FieldOffset(22)] public ushort Height;

    // Of the reply to GetAttributes.
    [FieldOffset(26)] public byte MapState;

    // Of the reply to QueryPointer.
    [FieldOffset(12)] public uint Child;
    [FieldOffset(16)] public short RootX;
    [FieldOffset(18)] public short RootY;
    [FieldOffset(24)] public ushort Mask;

    /// <summary>The top bit only says that another client sent it.</summary>
    public readonly XcbEventKind Kind => (XcbEventKind)(ResponseType & 0x7F);

    public static XcbEvent Of(XcbEventKind kind, byte detail, params ReadOnlySpan<uint> words)
    {
        var made = new XcbEvent { ResponseType = (byte)kind, Detail = detail };
        words.CopyTo(new(made.Words, 7));
        return made;
    }
}
