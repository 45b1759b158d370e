using System.Net.NetworkInformation;
using System.Text.Json;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>What browsers cost the notes: a replay to a JACK port, in turn without the monitor and with three Chromiums on it.</summary>
internal static class MonitorBenchmark
{
    private static readonly string[] Figures =
        ["pipeline_ms_p99", "pipeline_ms_max", "dropped_samples", "collection_ms_max"];

    public static void Run(string rtpitch, string recording, int rounds)
    {
        Console.WriteLine($"browsers {string.Join(' ', Figures)} resident_mb");
        for (int run = 0; run < 2 * rounds; run++)
        {
            Replay(Path.GetFullPath(rtpitch), Path.GetFullPath(recording), isMonitored: run % 2 == 1);
        }
    }

    private static void Replay(string rtpitch, string recording, bool isMonitored)
    {
        using var rig = new JackRig();
        string[] monitor = isMonitored ? ["--monitor", "0"] : [];
        string[] options = ["--preset", "ensemble", "--voices", "4", "--stats", "stats.json", .. monitor];
        var replay = rig.Start(rtpitch, ["replay", recording, .. options]);
        replay.AwaitMessage("Listening");
        if (isMonitored)
        {
            var address = PageClient.AddressOf(replay);
            var stalled = OpenBrowser(rig, replay, address);
            stalled.Send(Signal.Stop);
            OpenBrowser(rig, replay, address);
            OpenBrowser(rig, replay, address);
        }

        double megabytes = 0;
        while (!replay.HasExited)
        {
            megabytes = Math.Max(megabytes, replay.ResidentMegabytes);
            Thread.Sleep(1000);
        }

        var stats = JsonElement.Parse(File.ReadAllText(rig.PathOf("stats.json")));
        var row = Figures.Select(name => stats.GetProperty(name).ToString().PadLeft(name.Length));
        Console.WriteLine($"{(isMonitored ? 3 : 0),8} {string.Join(' ', row)} {megabytes,11:F0}");
    }

    /// <summary>Its networking stays in the main process, so that stopping that process stops it reading.</summary>
    private static Child OpenBrowser(JackRig rig, Child replay, Uri address)
    {
        int Connections() => IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpConnections()
            .Count(connection => connection.LocalEndPoint.Port == address.Port && connection.State == TcpState.Established);

        int before = Connections();
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--enable-features=NetworkServiceInProcess2",
            "--remote-debugging-port=0", "--window-size=1180,820", $"--user-data-dir={rig.PathOf(Path.GetRandomFileName())}",
            .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [], address.AbsoluteUri,
        ];
        var browser = rig.Start("chromium", arguments);
        replay.Await("a browser", () => Connections() > before);

        // Time for the page to load its scripts and open the feed.
        Thread.Sleep(4000);
        return browser;
    }
}
