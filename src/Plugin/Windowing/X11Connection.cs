using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>A connection of our own to the X server. Its windows and selections go when it does.</summary>
internal sealed unsafe class X11Connection : IDisposable
{
    public const uint AtomType = 4;

    private const int ReplyBytes = 32;

    /// <exception cref="IOException">There is no server.</exception>
    public X11Connection()
    {
        int number;
        Handle = Xcb.Connect(null, &number);
        if (Xcb.HasError(Handle) != 0)
        {
            Dispose();
            throw new IOException("The X server cannot be reached.");
        }

        var screens = Xcb.Screens(Xcb.GetSetup(Handle));
        for (; number > 0; number--)
        {
            Xcb.NextScreen(&screens);
        }

        Screen = *screens.Data;
    }

    public nint Handle { get; }

    public XcbScreen Screen { get; }

    public uint Atom(ReadOnlySpan<byte> name)
    {
        var reply = Reply(Xcb.InternAtom(Handle, 0, (ushort)name.Length, name));
        return reply.Words[1];
    }

    /// <summary>A reply's first 32 bytes, and as much of the rest as there is room for; zeros after an error.</summary>
    public XcbEvent Reply(uint cookie, Span<byte> rest = default)
    {
        void* error = null;
        byte* reply = Xcb.WaitForReply(Handle, cookie, &error);
        var head = reply is null ? default : *(XcbEvent*)reply;
        rest.Clear();
        new Span<byte>(reply + ReplyBytes, (int)Math.Min(4L * head.Words[0], rest.Length)).CopyTo(rest);
        NativeMemory.Free(reply);
        NativeMemory.Free(error);
        return head;
    }

    /// <summary>Waits for a checked request.</summary>
    public bool Succeeds(uint cookie)
    {
        void* error = Xcb.ErrorOf(Handle, cookie);
        NativeMemory.Free(error);
        return error is null;
    }

    public bool TryNextEvent(out XcbEvent next)
    {
        var polled = Xcb.PollForEvent(Handle);
        next = polled is null ? default : *polled;
        NativeMemory.Free(polled);
        return polled is not null;
    }

    public void ReadProperty(uint window, uint property, Span<byte> value) =>
        Reply(Xcb.GetProperty(Handle, 0, window, property, type: 0, 0, (uint)value.Length / 4), value);

    public void SetProperty(uint window, uint property, uint type, params ReadOnlySpan<uint> words) =>
        Xcb.ChangeProperty(Handle, 0, window, property, type, 32, words.Length, MemoryMarshal.AsBytes(words));

    public void Dispose() => Xcb.Disconnect(Handle);
}
