using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;
using RealtimePitch.Dsp;

namespace RealtimePitch.Monitor.Tests;

public sealed class ServerTests : IDisposable
{
    private static readonly string[] PanelRoutes = ["choices.json", "patches.json", "intonation.json", "intonation.csv"];

    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });

    public void Dispose() => client.Dispose();

    [Fact]
    public async Task AForeignHostOrOriginIsRefusedEverywhere()
    {
        (string, string)[] foreign =
        [
            ("Host", "foreign.test"), ("Host", "127.0.0.1.foreign.test"), ("Host", "192.0.2.1"), ("Origin", "http://foreign.test"),
            ("Origin", "http://127.0.0.1:1"), ("Origin", "null"), ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Site", "same-site"),
        ];
        using var replay = new MonitoredReplay();
        foreach (var (root, header) in foreign.SelectMany(header => new[] { (replay.Address, header), (replay.SecretAddress, header) }))
        {
            foreach (string path in (string[])["", "feed", "main.js", "recent.mid", "settings.json", .. PanelRoutes])
            {
                Assert.Equal(HttpStatusCode.Forbidden, await Status(new(root, path), null, header));
                Assert.True(header != foreign[0] || await Status(new(root, path)) == HttpStatusCode.OK, path);
            }

            Assert.Equal(HttpStatusCode.Forbidden, await Status(new(root, "control"), Control("transpose", "5"), header));
        }

        Assert.Equal(0, replay.Pipeline.Settings.Engine.Transpose);
    }

    [Fact]
    public async Task OpenedToTheNetworkEverythingNeedsTheToken()
    {
        using var replay = new MonitoredReplay(openToNetwork: true);
        using var another = MonitorThread.Keep(openToNetwork: true);
        string otherToken = new Uri(another.Addresses[0]).AbsolutePath;

        Assert.Equal(HttpStatusCode.OK, await Status(replay.Address, null, ("Host", "192.0.2.1")));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(replay.Address, null, ("Host", "foreign.test")));
        foreach (string path in (string[])["/", "/feed", "/recent.mid", "/choices.json", otherToken, replay.Address.AbsolutePath[..^2]])
        {
            Assert.Equal(HttpStatusCode.Forbidden, await Status(new(replay.Address, path)));
        }

        Assert.Equal(HttpStatusCode.Forbidden, await Status(new(replay.Address, "/control"), Control("panic", "")));
    }

    [Fact]
    public void ByDefaultOnlyTheLoopbackAddressListens()
    {
        using var monitor = MonitorThread.Keep();
        var listeners = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, l => l.Port == new Uri(monitor.Addresses[0]).Port).Address);
    }

    [Fact]
    public async Task AWrongControlIsRefusedAndChangesNothing()
    {
        using var replay = new MonitoredReplay();
        var before = replay.Pipeline.Asked;
        string[] bodies =
        [
            Control("transpose", "99"), Control("preset", "kazoo"), Control("mute", "0"), Control("kazoo", "x"),
            Control("gate", "3"), Control("scale", "H"), Control("written", "1 G"), Control("written", "Bb"), Control("input", "x"),
            Control("channel", "1"), Control("buffer", "3"), Control("sound-check", "x"), Control("save", " "), Control("recall", "x"),
            Control("forget", "x"), Control("patch", "x"), Control("patch-at", "99"), Control("setlist", "[1]"), Control("learn", "scale"),
            "[]", "{}", "{", "",
        ];
        foreach (string body in bodies)
        {
            Assert.Equal(HttpStatusCode.BadRequest, await Status(new(replay.Address, "control"), body));
        }

        Assert.Equal(before, replay.Pipeline.Asked);
    }

    [Fact]
    public async Task APresetKeepsTheEveningsSettingsAndTheFirstBringsBackItsLineUp()
    {
        using var replay = new MonitoredReplay();
        Task Send(string control, string value) => Status(new(replay.Address, "control"), Control(control, value));
        EngineOptions InForce() => replay.Pipeline.Settings.Engine;

        await Send("transpose", "-2");
        await Send("preset", "voice");
        Assert.Equal((SoundKind.Voice, 1, -2), (InForce().Sound, InForce().Voices, InForce().Transpose));
        await Send("preset", "general");
        Assert.Equal((SoundKind.General, 2, -2), (InForce().Sound, InForce().Voices, InForce().Transpose));
    }

    [Fact]
    public async Task ABrowserThatStallsHoldsUpNeitherTheNotesNorAnotherBrowserNorTheExit()
    {
        using var replay = new MonitoredReplay();
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        await stalled.ConnectAsync(IPAddress.Loopback, replay.Address.Port, TestContext.Current.CancellationToken);
        stalled.GetStream().Write("GET /feed HTTP/1.1\r\nHost: localhost\r\n\r\n"u8);
        using var feed =
            new StreamReader(await client.GetStreamAsync(new Uri(replay.Address, "feed"), TestContext.Current.CancellationToken));

        // Floods of pitch points make frames large enough to fill every buffer on the way.
        for (long id = -1, bytes = 0; bytes < 10_000_000; id--)
        {
            replay.Monitor.Consumer.Consume([.. Performance.EventsOf(new(60, 0, 33), id)]);
            bytes += (await feed.ReadLineAsync(TestContext.Current.CancellationToken))!.Length;
        }

        int before = replay.NoteOns.Length;
        await MonitoredReplay.Until(() => replay.NoteOns.Length > before);
        await Task.Run(replay.Dispose, TestContext.Current.CancellationToken).WaitAsync(
            TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
    }

    [Fact]
    public async Task IdleConnectionsCannotLockPanicOutNorCostAPageItsFeed()
    {
        using var replay = new MonitoredReplay();
        using var feed =
            new StreamReader(await client.GetStreamAsync(new Uri(replay.Address, "feed"), TestContext.Current.CancellationToken));
        var idle = Enumerable.Range(0, 2 * Web.Connections.Most).Select(_ => new TcpClient("127.0.0.1", replay.Address.Port)).ToList();
        replay.Pipeline.Pedals = (true, true);

        Assert.Equal(HttpStatusCode.NoContent, await Status(new(replay.Address, "control"), Control("panic", "")));

        await MonitoredReplay.Until(() => replay.Pipeline.Pedals == default && idle.Count(IsClosed) >= Web.Connections.Most);
        await Status(new(replay.Address, "control"), Control("transpose", "7"));
        while (!(await feed.ReadLineAsync(TestContext.Current.CancellationToken))!.Contains("\"transpose\": 7"))
        {
        }

        idle.ForEach(connection => connection.Dispose());

        static bool IsClosed(TcpClient connection) => connection.Client.Poll(0, SelectMode.SelectRead);
    }

    [Fact]
    public async Task ASetListAndALearnedPedalWorkAtOnceAndAreStored()
    {
        using var replay = new MonitoredReplay();
        async Task Send(string control, string value) =>
            Assert.Equal(HttpStatusCode.NoContent, await Status(new(replay.Address, "control"), Control(control, value)));

        await Send("transpose", "-12");
        await Send("save", "Low");
        await Send("setlist", """[\"low\", \"voice\", \"LOW\"]""");
        await Send("patch-at", "1");
        await Send("transpose", "3");
        await Send("learn", "next-patch");
        replay.Pedal(new(0xB0, 80, 127));
        await MonitoredReplay.Until(() => replay.Pipeline.Patches.Book.Learned.Count == 1);
        replay.Pedal(new(0xB0, 80, 127));

        Assert.Equal((new("Low", 2, IsEdited: false), -12), (replay.Pipeline.Patches.Current, replay.Pipeline.Settings.Engine.Transpose));
        await Send("forget", "low");
        Assert.EndsWith(
            """ "saved":[],"setlist":["voice"],"learned":[{"target":"next-patch","controller":80}],"problem":null}""".TrimStart(),
            await client.GetStringAsync(new Uri(replay.Address, "patches.json"), TestContext.Current.CancellationToken));
    }

    [Fact]
    public void TheLogGivesANewReaderItsHistoryAndDropsOneThatFellBehind()
    {
        var (log, text) = (new FrameLog(), new ArrayBufferWriter<byte>());
        long early = FrameLog.Beginning, late = FrameLog.Beginning;
        Assert.True(log.TryCopy(ref early, text));
        for (int frame = 0; frame <= FrameLog.Capacity; frame++)
        {
            log.Append(Encoding.UTF8.GetBytes($"{frame}"));
        }

        Assert.False(log.TryCopy(ref early, text));
        Assert.True(log.TryCopy(ref late, text));
        string history = string.Concat(Enumerable.Range(1, FrameLog.Capacity).Select(n => $"data: {n}\n\n"));
        Assert.Equal(history, Encoding.UTF8.GetString(text.WrittenSpan));
    }

    private static string Control(string control, string value) => $$"""{"control":"{{control}}","value":"{{value}}"}""";

    private async Task<HttpStatusCode> Status(Uri address, string? json = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(json is null ? HttpMethod.Get : HttpMethod.Post, address);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return response.StatusCode;
    }
}
