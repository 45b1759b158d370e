using System.Buffers.Text;
using System.Drawing;
using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Editor;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>The editor's window on X11. It asks for key events only while a value is typed, so otherwise they go up to the host.</summary>
internal sealed unsafe class X11Window : IChildWindow
{
    private const byte Depth = 24;
    private const uint EventMaskValue = 1 << 11;
    private const uint CursorValue = 1 << 14;
    private const uint KeyEvents = 0b11;

    /// <summary>Buttons, leaving, motion, exposure and changes of size.</summary>
    private const uint UsualEvents = (1 << 2) | (1 << 3) | (1 << 5) | (1 << 6) | (1 << 15) | (1 << 17);

    private readonly X11Connection server = new();
    private readonly EditorWindow owner;
    private readonly uint window;
    private readonly uint context;
    private uint hostFocus;
    private Size size;
    private int polls;

    /// <exception cref="IOException">There is no server, no such parent, or no screen of 24-bit colour.</exception>
    public X11Window(EditorWindow owner, uint parent, out nint handle)
    {
        const uint BackgroundBorderAndColormap = (1 << 1) | (1 << 3) | (1 << 13);
        (this.owner, size, window, context) = (owner, owner.Pixels, Xcb.NewId(server.Handle), Xcb.NewId(server.Handle));
        var screen = server.Screen;
        if (!server.Succeeds(Xcb.CreateWindow(
            server.Handle, Depth, window, parent == 0 ? screen.Root : parent, 0, 0, (ushort)size.Width, (ushort)size.Height, 0, kind: 1,
            screen.RootVisual, BackgroundBorderAndColormap | EventMaskValue, [Theme.Ground, 0, UsualEvents, screen.DefaultColormap])))
        {
            server.Dispose();
            throw new IOException("The X server refuses the window.");
        }

        uint embedding = server.Atom("_XEMBED_INFO"u8);
        server.SetProperty(window, embedding, embedding, 0, 1);
        HintSize();
        Xcb.CreateContext(server.Handle, context, window, 0, []);
        Xcb.MapWindow(server.Handle, window);

        // The host reads the hints through its own connection as soon as this returns.
        _ = Focus();
        handle = (nint)window;
    }

    public bool IsSeen { get; private set; } = true;

    /// <summary>From the desktop's Xft.dpi.</summary>
    public static float Scale()
    {
        const uint ResourceManager = 23;
        try
        {
            using var server = new X11Connection();
            Span<byte> resources = stackalloc byte[32_768];
            server.ReadProperty(server.Screen.Root, ResourceManager, resources);
            int at = resources.IndexOf("Xft.dpi:"u8);
            return at >= 0 && Utf8Parser.TryParse(resources[(at + 8)..].TrimStart(" \t"u8), out int dpi, out _) ? dpi / 96f : 1;
        }
        catch (Exception error) when (error is IOException or DllNotFoundException)
        {
            return 1;
        }
    }

    public void Resize(Size pixels)
    {
        const ushort WidthAndHeight = 0b1100;
        if (pixels != size)
        {
            size = pixels;
            HintSize();
            Xcb.ConfigureWindow(server.Handle, window, WidthAndHeight, [(uint)pixels.Width, (uint)pixels.Height]);
            Flush();
        }
    }

    public void Poll()
    {
        // No event tells of a parent that is hidden, but one of exposure tells when it is back.
        const int Viewable = 2, PollsBetweenLooks = 30;
        if (IsSeen && ++polls % PollsBetweenLooks == 0)
        {
            IsSeen = server.Reply(Xcb.GetAttributes(server.Handle, window)).MapState == Viewable;
        }

        Size? given = null;
        while (server.TryNextEvent(out var next))
        {
            given = next.Kind == XcbEventKind.ConfigureNotify ? new(next.Width, next.Height) : given;
            Pass(next, owner.View!);
        }

        // An LV2 host resizes the window itself.
        if (given is { } pixels && pixels != size)
        {
            size = owner.Fit(pixels);
            owner.Resize(size);
        }
    }

    public void Show(Rectangle area, ReadOnlySpan<uint> pixels) => Xcb.PutImage(
        server.Handle, format: 2, window, context, (ushort)area.Width, (ushort)area.Height, (short)area.X, (short)area.Y, 0, Depth,
        4 * pixels.Length, pixels);

    public void Flush() => Xcb.Flush(server.Handle);

    public void TakeKeys(bool isTaken)
    {
        const byte RevertToParent = 2;
        Xcb.ChangeAttributes(server.Handle, window, EventMaskValue, [UsualEvents | (isTaken ? KeyEvents : 0)]);
        uint focus = Focus();
        if (isTaken != (focus == window))
        {
            Xcb.SetInputFocus(server.Handle, RevertToParent, isTaken ? window : hostFocus, 0);
            hostFocus = focus;
        }

        Flush();
    }

    public void Drag(string path)
    {
        const ushort Hand = 60;
        uint font = Xcb.NewId(server.Handle), cursor = Xcb.NewId(server.Handle);
        Xcb.OpenFont(server.Handle, font, 6, "cursor"u8);
        Xcb.CreateGlyphCursor(server.Handle, cursor, font, font, Hand, Hand + 1, 0, 0, 0, 0xFFFF, 0xFFFF, 0xFFFF);
        Xcb.ChangeAttributes(server.Handle, window, CursorValue, [cursor]);
        X11Drag.Start(path);
    }

    public void Dispose()
    {
        // The window must be gone before the host reuses its parent. That fails if the parent has gone first.
        _ = server.Succeeds(Xcb.DestroyWindow(server.Handle, window));
        server.Dispose();
    }

    private uint Focus()
    {
        var reply = server.Reply(Xcb.GetInputFocus(server.Handle));
        return reply.Words[1];
    }

    private void HintSize()
    {
        const uint NormalHints = 40, SizeHints = 41, HasSizeAndLeastAndBase = (1 << 3) | (1 << 4) | (1 << 8);
        var (width, height, least) = ((uint)size.Width, (uint)size.Height, owner.LeastPixels);
        server.SetProperty(
            window, NormalHints, SizeHints,
            HasSizeAndLeastAndBase, 0, 0, width, height, (uint)least.Width, (uint)least.Height, 0, 0, 0, 0, 0, 0, 0, 0, width, height, 0);
    }

    private void Pass(in XcbEvent next, EditorView view)
    {
        const byte Left = 1, WheelUp = 4, WheelDown = 5;
        const ushort LeftIsDown = 1 << 8;
        if (next.Kind is XcbEventKind.ButtonPress or XcbEventKind.ButtonRelease or XcbEventKind.MotionNotify)
        {
            view.Move(next.EventX, next.EventY);
        }

        switch (next.Kind, next.Detail)
        {
            case (XcbEventKind.ButtonPress, Left):
                view.Press(next.Time);
                break;
            case (XcbEventKind.ButtonPress, WheelUp or WheelDown):
                view.Scroll(next.Detail == WheelUp ? 1 : -1);
                break;
            case (XcbEventKind.ButtonRelease, Left):
                Xcb.ChangeAttributes(server.Handle, window, CursorValue, [0]);
                view.Release();
                break;
            case (XcbEventKind.LeaveNotify, _) when (next.State & LeftIsDown) == 0:
                view.Move(float.NaN, float.NaN);
                break;
            case (XcbEventKind.KeyPress, _):
                view.Type(CharacterOf(next));
                break;
            case (XcbEventKind.Expose, _):
                IsSeen = true;
                view.Expose();
                break;
        }
    }

    /// <summary>Latin-1's keysyms are their characters. Those of the keypad, backspace, return and escape hold theirs in 7 bits.</summary>
    private char CharacterOf(in XcbEvent key)
    {
        const ushort Shift = 1 << 0, NumLock = 1 << 4;
        Span<uint> symbols = stackalloc uint[2];
        server.Reply(Xcb.GetKeyboardMapping(server.Handle, key.Detail, 1), MemoryMarshal.AsBytes(symbols));
        bool isKeypad = symbols[1] is >= 0xFFAA and <= 0xFFB9;
        uint symbol = (key.State & (isKeypad ? NumLock : Shift)) != 0 && symbols[1] != 0 ? symbols[1] : symbols[0];
        bool isInLowBits = symbol is 0xFF08 or 0xFF0D or 0xFF1B or 0xFF8D or (>= 0xFFAA and <= 0xFFB9);
        return (char)(symbol <= 0xFF ? symbol : isInLowBits ? symbol & 0x7F : 0);
    }
}
