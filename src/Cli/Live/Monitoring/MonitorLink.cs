using RealtimePitch.Devices.Threading;
using RealtimePitch.Files;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// The player's end of the link, for one life of the monitor: a thread that tells, and one that listens. Whatever goes wrong on either
/// breaks the link and nothing else.
/// </summary>
internal sealed class MonitorLink(IMonitorChild child) : IDisposable
{
    private const int FrameMs = 40;
    private const int ClosingPatienceMs = 1500;

    private readonly LinkWriter news = new(child.News);
    private readonly LinkReader orders = new(child.Orders);
    private readonly Doorbell bell = new();
    private Thread? listener;
    private Thread? teller;
    private volatile MonitoredRun? run;
    private volatile Requests? requests;
    private volatile bool isBroken;
    private volatile bool isClosing;
    private long signsOfLife;

    /// <summary>The port, and this computer's addresses on the network; null until the monitor has them.</summary>
    public Served? Serving { get; private set; }

    /// <summary>Why the monitor could not have them.</summary>
    public UsageException? Refusal { get; private set; }

    public bool IsBroken => isBroken;

    public bool HasBeenOpened { get; private set; }

    /// <summary>Counts up several times a second once the run has begun, unless the monitor hangs.</summary>
    public long SignsOfLife => Volatile.Read(ref signsOfLife);

    public bool HasBegun => run is not null;

    public void Greet(int port, bool openToNetwork, string secret)
    {
        Guard(() => news.PutText(LinkWriter.Build).Put(port).Put(openToNetwork).PutText(secret).End(News.Greeting).Flush());
        listener = Worker.Start("from monitor", () => Guard(Listen));
    }

    /// <summary>Starts telling of the run, with the journal's events from that number on.</summary>
    public void Begin(MonitoredRun begun, NoteJournal journal, long firstEvent)
    {
        var feed = new NewsFeed(news, begun, journal, firstEvent);
        var taken = new Requests(begun, feed);
        (run, requests) = (begun, taken);
        Worker.Start("choices", () => Guard(taken.ServeSlow));
        teller = Worker.Start("to monitor", () => Guard(() => Tell(feed)));
    }

    /// <summary>Gives the monitor a moment to show the last frame and end by itself.</summary>
    public void Finish()
    {
        isClosing = true;
        bell.Ring();
        if (teller?.Join(ClosingPatienceMs) != false)
        {
            Guard(child.News.Dispose);
            listener?.Join(ClosingPatienceMs);
        }
    }

    public void Dispose()
    {
        isClosing = true;
        Guard(child.Dispose);
        teller?.Join(ClosingPatienceMs);
        listener?.Join(ClosingPatienceMs);
        Guard(child.News.Dispose);
        Guard(child.Orders.Dispose);
        requests?.Complete();
        run?.Pipeline.Tap = null;
        run?.Pipeline.Pedalboard.Learning = null;
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception)
        {
            isBroken = true;
        }
    }

    private void Tell(NewsFeed feed)
    {
        feed.Begin();
        for (bool wasClosing = false; !wasClosing; bell.Wait(wasClosing ? 0 : FrameMs))
        {
            wasClosing = isClosing;
            feed.SendFrame();
        }
    }

    private void Listen()
    {
        while (orders.TryNext(out byte kind))
        {
            switch ((Order)kind)
            {
                case Order.Serving:
                    Serving = new(orders.Take<int>(), orders.TakeText()!.Split('\n', StringSplitOptions.RemoveEmptyEntries));
                    break;
                case Order.Refused:
                    Refusal = new(orders.TakeText()!);
                    break;
                case Order.Alive:
                    HasBeenOpened = orders.Take<bool>();
                    run!.Pipeline.Tap = orders.Take<bool>() ? run.Tap : null;
                    Interlocked.Increment(ref signsOfLife);
                    break;
                case Order.Keep:
                    run!.KeptControls[orders.TakeText()!] = orders.TakeText()!;
                    break;
                case Order.Panic:
                    run!.Pipeline.Panic();
                    break;
                case var request:
                    requests!.Take(request, orders);
                    break;
            }
        }

        isBroken = true;
    }

    internal sealed record Served(int Port, string[] NetworkHosts);
}
