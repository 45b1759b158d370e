using RealtimePitch.Devices.Threading;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// Keeps a monitor running beside the player. One that dies or hangs is replaced, on the same port and with the same secret, and is told
/// the take again. The notes never wait for any of this.
/// </summary>
internal sealed class MonitorKeeper : IDisposable
{
    private const int CheckMs = 50;
    private const int HungMs = 5000;
    private const int StartingMs = 30_000;
    private const int LongestRestMs = 30_000;

    /// <summary>A monitor that ends sooner has failed to start.</summary>
    private const double SoundLifeSeconds = 10;

    /// <summary>After this many of those in a row the take itself may be the cause, and is no longer told.</summary>
    private const int MostRetellings = 4;

    private readonly NoteJournal journal = new();
    private readonly string secret = RunSecret.Make();
    private readonly TaskCompletionSource<MonitorLink.Served> firstServed = new();
    private readonly Doorbell bell = new();
    private readonly Func<IMonitorChild> startChild;
    private readonly bool openToNetwork;
    private readonly Thread thread;
    private volatile MonitoredRun? run;
    private volatile bool isClosing;
    private int port;

    /// <summary>Returns once the monitor has the port (any free one for 0), on 127.0.0.1 unless it is opened to the network.</summary>
    /// <exception cref="Files.UsageException">The port cannot be had.</exception>
    /// <exception cref="IOException">The monitor cannot be started.</exception>
    public MonitorKeeper(int port, bool openToNetwork, Func<IMonitorChild> startChild)
    {
        (this.port, this.openToNetwork, this.startChild) = (port, openToNetwork, startChild);
        thread = Worker.Start("monitor keeper", Keep);
        var served = firstServed.Task.GetAwaiter().GetResult();
        SecretAddress = $"http://127.0.0.1:{served.Port}/{secret}/";
        Addresses = openToNetwork
            ? [SecretAddress, .. served.NetworkHosts.Select(host => $"http://{host}:{served.Port}/{secret}/")]
            : [$"http://127.0.0.1:{served.Port}/"];
    }

    /// <summary>What to open in a browser; the first is for this computer.</summary>
    public IReadOnlyList<string> Addresses { get; }

    /// <summary>The page on this computer, with its private routes.</summary>
    public string SecretAddress { get; }

    /// <summary>To be among the pipeline's consumers.</summary>
    public INoteConsumer Consumer => journal;

    /// <summary>Whether a page has connected yet.</summary>
    public bool HasBeenOpened { get; private set; }

    /// <summary>Starts showing a run, and lets the page control it.</summary>
    public void Attach(MonitoredRun attached)
    {
        run = attached;
        bell.Ring();
    }

    public void Dispose()
    {
        isClosing = true;
        bell.Ring();
        thread.Join();
    }

    private void Keep()
    {
        for (int failures = 0; !isClosing;)
        {
            long startTicks = Ticks.Now;
            var fault = Live(isRestart: failures > 0, firstEvent: failures <= MostRetellings ? 0 : journal.Count);
            if (fault is null || firstServed.TrySetException(fault))
            {
                return;
            }

            failures = Ticks.SecondsSince(startTicks) < SoundLifeSeconds ? failures + 1 : 1;
            run?.Report($"{fault.Message}; the notes go on, and the monitor is started again");
            for (int restMs = (int)Math.Min(LongestRestMs, 100 * double.Exp2(failures)); restMs > 0 && !isClosing; restMs -= CheckMs)
            {
                bell.Wait(CheckMs);
            }
        }
    }

    /// <summary>One life of the monitor. Returns what ended it, unless we did.</summary>
    private Exception? Live(bool isRestart, long firstEvent)
    {
        try
        {
            using var link = new MonitorLink(startChild());
            link.Greet(port, openToNetwork, secret);

            // Counted, not read off a clock, since time in which we did not run either is no sign of a hang.
            for ((long signs, int silentMs) = (0, 0); !isClosing; bell.Wait(CheckMs))
            {
                (signs, silentMs) = link.SignsOfLife == signs ? (signs, silentMs + CheckMs) : (link.SignsOfLife, 0);
                if (link.IsBroken || silentMs > (signs > 0 ? HungMs : StartingMs))
                {
                    return link.Refusal ?? (Exception)new IOException($"the monitor's process {(link.IsBroken ? "has ended" : "hangs")}");
                }

                Tend(link, isRestart, firstEvent);
            }

            link.Finish();
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private void Tend(MonitorLink link, bool isRestart, long firstEvent)
    {
        HasBeenOpened |= link.HasBeenOpened;
        if (link is { Serving: { } served, HasBegun: false })
        {
            port = served.Port;
            firstServed.TrySetResult(served);
            if (run is { } attached)
            {
                link.Begin(attached, journal, firstEvent);
                if (isRestart)
                {
                    attached.Report("the monitor is back");
                }
            }
        }
    }
}
