using System.Runtime.InteropServices;
using System.Text;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>
/// Offers a file by XDND to whatever is under the pointer, until the button is let go. It has a thread and a connection of its own:
/// the target is usually the host, and Qt waits for the file's name without running the timers that drive the editor.
/// </summary>
internal sealed unsafe class X11Drag : IDisposable
{
    private const uint Version = 5;
    private const int PollMs = 10;

    /// <summary>How long a target that has not answered is waited for.</summary>
    private const long PatienceMs = 10_000;

    private readonly X11Connection server = new();
    private readonly byte[] uriList;
    private readonly uint source;
    private readonly uint uriListType;
    private readonly uint aware;
    private readonly uint status;
    private readonly uint finished;
    private uint target;
    private uint toldPlace;
    private bool isAwaited;
    private bool isAccepted;

    private X11Drag(string path)
    {
        uriList = Encoding.ASCII.GetBytes($"file://{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}\r\n");
        (source, uriListType) = (Xcb.NewId(server.Handle), server.Atom("text/uri-list"u8));
        (aware, status, finished) = (server.Atom("XdndAware"u8), server.Atom("XdndStatus"u8), server.Atom("XdndFinished"u8));
        _ = server.Succeeds(Xcb.CreateWindow(server.Handle, 0, source, server.Screen.Root, 0, 0, 1, 1, 0, kind: 1, 0, 0, []));
        Xcb.SetSelectionOwner(server.Handle, source, server.Atom("XdndSelection"u8), 0);
    }

    public static void Start(string path) => new Thread(new X11Drag(path).Run) { IsBackground = true, Name = "rtpitch-drag" }.Start();

    public void Dispose() => server.Dispose();

    private void Run()
    {
        const ushort LeftIsDown = 1 << 8;
        XcbEvent pointer;
        while (((pointer = PointerIn(server.Screen.Root)).Mask & LeftIsDown) != 0)
        {
            Follow(pointer);
            Serve();
        }

        // The target must have judged the very place of the drop.
        AwaitAnswer();
        Follow(pointer);
        AwaitAnswer();
        Send(isAccepted ? "XdndDrop"u8 : "XdndLeave"u8);
        isAwaited = isAccepted;
        AwaitAnswer();
        _ = PointerIn(source);
        Dispose();
    }

    private XcbEvent PointerIn(uint window) => server.Reply(Xcb.QueryPointer(server.Handle, window));

    private void Follow(XcbEvent pointer)
    {
        uint window = pointer.Child, version = 0, place = (uint)((pointer.RootX << 16) | (ushort)pointer.RootY);
        for (; window != 0; window = PointerIn(window).Child)
        {
            server.ReadProperty(window, aware, MemoryMarshal.AsBytes(new Span<uint>(ref version)));
            if (version != 0)
            {
                break;
            }
        }

        if (window != target)
        {
            Send("XdndLeave"u8);
            (target, toldPlace, isAwaited, isAccepted) = (window, uint.MaxValue, false, false);
            Send("XdndEnter"u8, Math.Min(version, Version) << 24, uriListType);
        }

        if (target != 0 && place != toldPlace && !isAwaited)
        {
            (toldPlace, isAwaited) = (place, true);
            Send("XdndPosition"u8, 0, place, 0, server.Atom("XdndActionCopy"u8));
        }
    }

    private void Send(ReadOnlySpan<byte> message, uint first = 0, uint second = 0, uint third = 0, uint fourth = 0)
    {
        if (target != 0)
        {
            var sent = XcbEvent.Of(XcbEventKind.ClientMessage, 32, target, server.Atom(message), source, first, second, third, fourth);
            Xcb.SendEvent(server.Handle, 0, target, 0, sent);
        }
    }

    private void AwaitAnswer()
    {
        for (long endMs = Environment.TickCount64 + PatienceMs; isAwaited && Environment.TickCount64 < endMs;)
        {
            Serve();
        }
    }

    private void Serve()
    {
        Xcb.Flush(server.Handle);
        Thread.Sleep(PollMs);
        while (server.TryNextEvent(out var next))
        {
            if (next.Kind == XcbEventKind.SelectionRequest)
            {
                Answer(next);
            }
            else if (next.Kind == XcbEventKind.ClientMessage && next.Words[2] == target
                && (next.Words[1] == status || next.Words[1] == finished))
            {
                (isAwaited, isAccepted) = (false, (next.Words[3] & 1) != 0);
            }
        }
    }

    private void Answer(XcbEvent request)
    {
        var (time, requestor, selection) = (request.Words[0], request.Words[2], request.Words[3]);
        var (type, property) = (request.Words[4], request.Words[5]);
        if (type == uriListType)
        {
            Xcb.ChangeProperty(server.Handle, 0, requestor, property, type, 8, uriList.Length, uriList);
        }
        else if (type == server.Atom("TARGETS"u8))
        {
            server.SetProperty(requestor, property, X11Connection.AtomType, type, uriListType);
        }
        else
        {
            property = 0;
        }

        var notice = XcbEvent.Of(XcbEventKind.SelectionNotify, 0, time, requestor, selection, type, property);
        Xcb.SendEvent(server.Handle, 0, requestor, 0, notice);
    }
}
