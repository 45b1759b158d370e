using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using static RealtimePitch.Plugin.Windowing.Win32;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>Drags a file by OLE, with the data object that the shell makes for it, so a host gets what Explorer would give it.</summary>
internal static unsafe class Win32Drag
{
    private static readonly Guid UnknownId = new("00000000-0000-0000-C000-000000000046");
    private static readonly Guid DropSourceId = new("00000121-0000-0000-C000-000000000046");
    private static readonly Guid DataObjectId = new("0000010E-0000-0000-C000-000000000046");
    private static readonly Guid ShellItemId = new("43826D1E-E718-42EE-BC55-A1E261C37BFE");
    private static readonly Guid DataObjectHandler = new("B8C0BD9F-ED24-455C-83E6-D5390C4FE8C4");

    /// <summary>An IDropSource, which lives for ever and so counts no references.</summary>
    private static readonly nint* Source = Permanent.Copy((nint)Permanent.Copy<nint>(
    [
        (nint)(delegate* unmanaged<void*, Guid*, void**, int>)&QueryInterface,
        (nint)(delegate* unmanaged<void*, uint>)&CountReferences,
        (nint)(delegate* unmanaged<void*, uint>)&CountReferences,
        (nint)(delegate* unmanaged<void*, int, uint, int>)&QueryContinueDrag,
        (nint)(delegate* unmanaged<void*, uint, int>)&GiveFeedback,
    ]));

    /// <summary>Returns when the button is let go.</summary>
    public static void Run(string path)
    {
        const uint Copy = 1;
        if (OleInitialize(0) < 0)
        {
            return;
        }

        if (SHCreateItemFromParsingName(path, 0, ShellItemId, out void* item) >= 0)
        {
            var bindToHandler = (delegate* unmanaged<void*, nint, Guid*, Guid*, void**, int>)(*(nint**)item)[3];
            var (handler, wanted) = (DataObjectHandler, DataObjectId);
            void* data;
            if (bindToHandler(item, 0, &handler, &wanted, &data) >= 0)
            {
                DoDragDrop(data, Source, Copy, out _);
                Marshal.Release((nint)data);
            }

            Marshal.Release((nint)item);
        }

        OleUninitialize();
    }

    [UnmanagedCallersOnly]
    private static int QueryInterface(void* self, Guid* id, void** result)
    {
        const int NoInterface = unchecked((int)0x80004002);
        *result = *id == UnknownId || *id == DropSourceId ? self : null;
        return *result is null ? NoInterface : 0;
    }

    [UnmanagedCallersOnly]
    private static uint CountReferences(void* self) => 1;

    [UnmanagedCallersOnly]
    private static int QueryContinueDrag(void* self, int isEscapePressed, uint keys)
    {
        const int GoOn = 0, Drop = 0x40100, Cancel = 0x40101, LeftIsDown = 1;
        return isEscapePressed != 0 ? Cancel : (keys & LeftIsDown) == 0 ? Drop : GoOn;
    }

    [UnmanagedCallersOnly]
    private static int GiveFeedback(void* self, uint effect)
    {
        const int UseDefaultCursors = 0x40102;
        return UseDefaultCursors;
    }
}
