using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Monitor.Link;
using RealtimePitch.Monitor.Web;

namespace RealtimePitch.Monitor;

/// <summary>
/// The monitor's process: <see cref="News"/> → the <see cref="Parts"/> → <see cref="FrameWriter"/> → <see cref="FrameLog"/>
/// → each browser, at its own pace. Nothing that a browser does or fails to do reaches back past the log.
/// </summary>
public sealed class WebMonitor
{
    private const int AliveMs = 100;

    private readonly Player player;
    private readonly MonitorPart[] parts;
    private readonly FrameWriter frames;
    private readonly FrameLog log;
    private readonly Routes routes;
    private (bool IsOpened, bool WantsAudio, long Period) told;

    private WebMonitor(Player player, FrameLog log, Routes routes)
    {
        (this.player, this.log, this.routes, parts) = (player, log, routes, Parts.For(player));
        frames = new(player, parts);
    }

    /// <summary>Serves the page for as long as the player keeps its end open.</summary>
    public static void Serve(Stream fromPlayer, Stream toPlayer, MonitorHost host)
    {
        var (news, orders) = (new LinkReader(new BufferedStream(fromPlayer, 1 << 16)), new LinkWriter(toPlayer));
        var (log, started) = (new FrameLog(), new TaskCompletionSource<MonitorPart[]>(TaskCreationOptions.RunContinuationsAsynchronously));
        if (!news.TryNext(out _) || Open(news, orders, log, started.Task) is not var (server, routes))
        {
            return;
        }

        MonitorPart[] parts = [];
        using (server)
        {
            if (news.TryNext(out _))
            {
                var player = new Player(orders, host, news.Take<int>(), news.TakeSettings(new Settings()), news.TakeMidiOptions());
                var monitor = new WebMonitor(player, log, routes);
                monitor.TakeKeptControls(news);
                parts = monitor.parts;
                monitor.Follow(news, started);
            }

            log.Complete();
        }

        Array.ForEach(parts, part => part.Dispose());
    }

    private static (WebServer, Routes)? Open(LinkReader greeting, LinkWriter orders, FrameLog log, Task<MonitorPart[]> started)
    {
        try
        {
            var (port, openToNetwork) = greeting.TakeText() == LinkWriter.Build
                ? (greeting.Take<int>(), greeting.Take<bool>())
                : throw new UsageException("the program has been replaced since this run began");
            var routes = new Routes(new(openToNetwork, greeting.TakeText()!), log, started);
            var server = new WebServer(port, openToNetwork, routes.Serve);
            orders.Put(server.Port).PutText(string.Join('\n', openToNetwork ? AccessPolicy.NetworkAddresses() : []));
            orders.End(Order.Serving).Flush();
            return (server, routes);
        }
        catch (UsageException error)
        {
            orders.PutText(error.Message).End(Order.Refused).Flush();
            return null;
        }
    }

    private void TakeKeptControls(LinkReader news)
    {
        while (news.HasMore)
        {
            parts.ControlNamed(news.TakeText()!)(news.TakeText()!);
        }
    }

    private void Follow(LinkReader news, TaskCompletionSource<MonitorPart[]> started)
    {
        LoadProfiles(player.Settings);
        while (news.TryNext(out byte kind))
        {
            Take((News)kind, news);
            if ((News)kind == News.Status)
            {
                // The first frame comes after the whole take so far. An earlier download would lack some of it.
                started.TrySetResult(parts);
            }

            var state = (routes.HasBeenOpened, WantsAudio: Array.Exists(parts, part => part.WantsAudio), Environment.TickCount64 / AliveMs);
            if (state != told && player.TryTell(Order.Alive, fields => fields.Put(state.HasBeenOpened).Put(state.WantsAudio)))
            {
                told = state;
            }
        }
    }

    private void Take(News kind, LinkReader news)
    {
        switch (kind)
        {
            case News.Settings:
                TakeSettings(news.TakeSettings(player.Settings));
                break;
            case News.Notes:
                TakeNotes(news);
                break;
            case News.Audio:
                TakeAudio(news.Take<long>(), news.TakeAll<float>());
                break;
            case News.Spectrum:
                frames.AddSpectrum(news.Take<double>(), news.TakeAll<float>());
                break;
            case News.Status:
                (player.Seconds, player.TuningHz, player.IsWatched) = (news.Take<double>(), news.Take<double>(), routes.IsWatched);
                log.Append(frames.Next([.. news.TakeAll<byte>()]));
                break;
            case News.Ended:
                player.HasEnded = true;
                Array.ForEach(parts, part => part.Finish());
                break;
            case News.Learned:
                player.TakeLearned(news);
                break;
            case News.Reply:
                player.TakeReply(news);
                break;
        }
    }

    private void TakeSettings(Settings now)
    {
        LoadProfiles(now);
        (var before, player.Settings) = (player.Settings, now);
        Array.ForEach(parts, part => part.SettingsChanged(before, now));
    }

    private void LoadProfiles(Settings settings)
    {
        try
        {
            player.Resolve(settings);
        }
        catch (UsageException)
        {
            // The player has a profile whose file has gone since. The page does without it.
        }
    }

    private void TakeNotes(LinkReader news)
    {
        List<NoteEvent> events = [];
        while (news.HasMore)
        {
            events.Add(news.TakeNote());
        }

        NoteEvent[] batch = [.. events];
        Array.ForEach(parts, part => part.Hear(batch));
    }

    private void TakeAudio(long firstFrame, ReadOnlySpan<float> mono)
    {
        foreach (var part in parts.Where(part => part.WantsAudio))
        {
            part.Hear(firstFrame, mono);
        }
    }
}
