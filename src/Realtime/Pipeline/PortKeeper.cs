using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// Watches the MIDI port from a thread of its own, says when it blocks or vanishes, opens it again, and changes to another when asked.
/// </summary>
internal sealed class PortKeeper(PortLink? first, MidiSender sender, Action<string> report)
{
    private const int CheckMs = 250;

    private readonly Doorbell bell = new();
    private readonly Retry retry = new();
    private volatile PortLink? wanted = first;
    private volatile IMidiPort? port = first?.Port;
    private volatile bool isClosing;
    private volatile LinkState state = first is null ? LinkState.None : first.Port is null ? LinkState.Missing : LinkState.Connected;
    private PortLink? inForce = first;
    private int closedPortsUndeliveredNotes;

    public string? Name { get; private set; } = first?.Port?.Name;

    public LinkState State => state == LinkState.Connected && sender.IsBlocked ? LinkState.Stalled : state;

    /// <summary>Why a port that has not been open yet cannot be had.</summary>
    public string? Problem { get; private set; }

    /// <summary>Note-ons that the ports took and did not pass on. Exact once it has been closed.</summary>
    public int UndeliveredNotes => closedPortsUndeliveredNotes + (port?.UndeliveredNotes ?? 0);

    /// <summary>Any thread; null for no port.</summary>
    public void Choose(Func<IMidiPort>? open)
    {
        wanted = open is null ? null : new(null, open);
        bell.Ring();
    }

    /// <summary>Makes <see cref="Run"/> close the port and return.</summary>
    public void Close()
    {
        isClosing = true;
        bell.Ring();
    }

    /// <summary>If this throws, the port stays open for the notes to be released. Called again after the close, it closes it.</summary>
    public void Run()
    {
        for (var reported = State; !isClosing; bell.Wait(CheckMs))
        {
            if (wanted is var next && !ReferenceEquals(next, inForce) && TryLeavePort())
            {
                (inForce, Name, Problem) = (next, null, null);
                reported = state = next is null ? LinkState.None : LinkState.Missing;
            }

            Check();
            if (State is var now && now != reported)
            {
                report(now switch
                {
                    LinkState.Lost => $"the MIDI port {Name} is gone; trying to reconnect",
                    LinkState.Stalled => $"the MIDI port {Name} is blocked; the analysis and the files go on",
                    _ => reported == LinkState.Missing ? $"sending to {Name}" : $"the MIDI port {Name} is back",
                });
                reported = now;
            }
        }

        TryClosePort();
    }

    private void Check()
    {
        if (port is null)
        {
            TryOpen();
        }
        else if (state == LinkState.Lost || !port.CheckAlive())
        {
            state = LinkState.Lost;
            TryClosePort();
        }
    }

    private void TryOpen()
    {
        try
        {
            if (inForce is not null && retry.IsDue() && inForce.Reopen() is { } opened)
            {
                while (!sender.TryReplacePort(opened))
                {
                    // With no port the sender cannot block, so it lets go as soon as it gets to run.
                }

                (port, Name, Problem, state) = (opened, opened.Name, null, LinkState.Connected);
            }
        }
        catch (DeviceException error)
        {
            if (state == LinkState.Missing && error.Message != Problem)
            {
                report($"going on without a MIDI port: {Problem = error.Message}");
            }
        }
    }

    private bool TryLeavePort()
    {
        sender.LeavePort();
        return TryClosePort(isByChoice: true);
    }

    private bool TryClosePort(bool isByChoice = false)
    {
        if (!sender.TryReplacePort(null, isLost: state == LinkState.Lost && !isByChoice))
        {
            return false;
        }

        retry.Reset();
        if (port is { } closing)
        {
            closing.Dispose();
            port = null;
            closedPortsUndeliveredNotes += closing.UndeliveredNotes;
        }

        return true;
    }
}
