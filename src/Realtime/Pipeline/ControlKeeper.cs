using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>How to open the virtual input and the pedalboard; null for none.</summary>
public sealed record ControlLink(InputOpener? Own, InputOpener? Board);

/// <summary>
/// Keeps the MIDI inputs open, and says when the pedalboard vanishes. Their controllers and program changes go to <c>receive</c>, on
/// one ordinary thread that never waits for a driver, and no faster than a MIDI cable would bring them.
/// </summary>
internal sealed class ControlKeeper
{
    private const int CheckMs = 250;

    private readonly Action<MidiMessage> receive;
    private readonly Action<string> report;
    private readonly Doorbell bell = new();
    private readonly Doorbell mail = new();
    private readonly Inlet own;
    private readonly Inlet board;
    private volatile InputOpener? wanted;
    private volatile bool isClosing;

    public ControlKeeper(ControlLink? link, Echoes echoes, Action<MidiMessage> receive, Action<string> report)
    {
        (this.receive, this.report, wanted) = (receive, report, link?.Board);
        own = new(new(echoes, mail)) { Open = link?.Own };
        board = new(new(echoes, mail));
    }

    /// <summary>The pedalboard's, as are the state and the problem.</summary>
    public string? Name { get; private set; }

    public LinkState State { get; private set; }

    /// <summary>Why one that has not been open yet cannot be had.</summary>
    public string? Problem { get; private set; }

    /// <summary>Any thread; null for no pedalboard.</summary>
    public void Choose(InputOpener? open)
    {
        wanted = open;
        bell.Ring();
    }

    /// <summary>Makes <see cref="Run"/> close the inputs and return.</summary>
    public void Close()
    {
        isClosing = true;
        bell.Ring();
        mail.Ring();
    }

    public void Run()
    {
        try
        {
            Watch();
        }
        finally
        {
            own.Close();
            board.Close();
        }
    }

    /// <summary>For a thread of its own, until the close.</summary>
    public void Deliver()
    {
        while (!isClosing)
        {
            int count = own.Inbox.Deliver(receive) + board.Inbox.Deliver(receive);

            // A cable takes a millisecond over each.
            Thread.Sleep(count);
            mail.Wait(own.Inbox.IsWaiting || board.Inbox.IsWaiting ? 1 : 1000);
        }
    }

    private void Watch()
    {
        for (; !isClosing; bell.Wait(CheckMs))
        {
            if (wanted is var next && !ReferenceEquals(next, board.Open))
            {
                board.Close();
                (board.Open, Name, Problem, State) = (next, null, null, next is null ? LinkState.None : LinkState.Missing);
            }

            // Nobody asked for the virtual input, so nothing is said where there is no MIDI system.
            _ = own.Tend();
            Tell(board.Tend());
        }
    }

    private void Tell(string? problem)
    {
        if (board.Input is { } input && State != LinkState.Connected)
        {
            string news = State == LinkState.Lost ? $"the pedalboard {input.Name} is back" : $"taking pedals from {input.Name}";
            (Name, Problem, State) = (input.Name, null, LinkState.Connected);
            report(news);
        }
        else if (board.Input is null && State == LinkState.Connected)
        {
            State = LinkState.Lost;
            report($"the pedalboard {Name} is gone; releasing what it held and trying to reconnect");
        }
        else if (State == LinkState.Missing && problem is not null && problem != Problem)
        {
            report($"going on without a pedalboard: {Problem = problem}");
        }
    }

    private sealed class Inlet(ControlInbox inbox)
    {
        private readonly Retry retry = new();

        public ControlInbox Inbox => inbox;

        public InputOpener? Open { get; set; }

        public IMidiInput? Input { get; private set; }

        /// <summary>Closes an input that has gone, or tries to open one. Returns why that failed, if it did.</summary>
        public string? Tend()
        {
            try
            {
                if (Input is null)
                {
                    Input = Open is not null && retry.IsDue() ? Open(inbox.Post) : null;
                }
                else if (!Input.CheckAlive())
                {
                    Close();
                }
                else if (Input.CheckSenderLeft())
                {
                    inbox.ReleasePedals();
                }

                return null;
            }
            catch (DeviceException error)
            {
                return error.Message;
            }
        }

        public void Close()
        {
            Input?.Dispose();
            Input = null;
            inbox.ReleasePedals();
            retry.Reset();
        }
    }
}
