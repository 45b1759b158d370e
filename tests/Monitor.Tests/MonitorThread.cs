using System.IO.Pipes;
using RealtimePitch.Cli.Live.Monitoring;

namespace RealtimePitch.Monitor.Tests;

/// <summary>The monitor behind real pipes but on a thread of this process, which saves each test the start of another.</summary>
internal sealed class MonitorThread : IMonitorChild
{
    private readonly Thread thread;

    public MonitorThread(MonitorHost host)
    {
        AnonymousPipeServerStream news = new(PipeDirection.Out), orders = new(PipeDirection.In);
        (News, Orders) = (news, orders);
        var fromPlayer = new AnonymousPipeClientStream(PipeDirection.In, news.ClientSafePipeHandle);
        var toPlayer = new AnonymousPipeClientStream(PipeDirection.Out, orders.ClientSafePipeHandle);
        thread = new(() =>
        {
            using (fromPlayer)
            using (toPlayer)
            {
                WebMonitor.Serve(fromPlayer, toPlayer, host);
            }
        });
        thread.Start();
    }

    public Stream News { get; }

    public Stream Orders { get; }

    /// <summary>A monitor on any free port, with no run.</summary>
    public static MonitorKeeper Keep(bool openToNetwork = false) => new(0, openToNetwork, () => new MonitorThread(new()));

    public void Dispose()
    {
        News.Dispose();
        thread.Join();
    }
}
