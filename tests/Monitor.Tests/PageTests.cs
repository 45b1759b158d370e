using System.Net;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Monitor.Web;
using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

/// <summary>The page in a real browser, against a real replay.</summary>
public class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    /// <summary>
    /// The mean height on the piano roll, from the top, of the pixels in a card's colour; NaN if there are few.
    /// </summary>
    private const string HeightOfColour = """
        (stream) => {
          const colour = getComputedStyle(document.querySelector(`[data-stream="${stream}"] .number`)).backgroundColor;
          const [r, g, b] = colour.match(/\d+/g).map(Number);
          const canvas = document.querySelector("canvas");
          const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          let count = 0, sum = 0;
          for (let i = 0; i < data.length; i += 4) {
            if (data[i] === r && data[i + 1] === g && data[i + 2] === b) { count++; sum += i / 4 / width; }
          }
          return count > 500 ? sum / count : NaN;
        }
        """;

    [Fact]
    public async Task NotesAppearOnTheCardsAndTheRollOfTheirStreams()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        var errors = new List<string>();
        page.PageError += (_, error) => errors.Add(error.Message);
        await Until(() => replay.NoteOns.Length >= 4);
        int ChannelOf(int key) => replay.NoteOns.Last(note => note.Key == key).Channel;
        (int bass, int treble) = (ChannelOf(Bass), ChannelOf(Treble));

        Assert.NotEqual(bass, treble);
        await page.UntilText($"[data-stream='{bass}']:not(.resting) .note", "^D3$");
        await page.UntilText($"[data-stream='{treble}']:not(.resting) .note", "^B4$");
        await page.UntilText($"[data-stream='{bass}'].in-tune .cents", @"^[+−]?\d¢$");
        await page.UntilText($"[data-stream='{treble}'] .cents", @"^\+(1[5-9]|2[0-5])¢$");
        await page.UntilText($"[data-stream='{treble}'] .average", @"^\+(1[2-9]|2[0-5])¢$");
        await page.UntilText("#ensemble .played b", @"^44[1-4]\.\d$");
        await page.Until($"({HeightOfColour})({bass}) > ({HeightOfColour})({treble}) + 50");
        Assert.Empty(errors);
    }

    [Fact]
    public async Task ControlsChangeTheMidiOutputAndLeaveNoNoteOn()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.Until("document.querySelector('.player:not(.resting)')");

        await page.ClickAsync("[data-setting=transpose] [value='1']");
        await page.ClickAsync("[data-setting=transpose] [value='1']");
        await Until(() => replay.NoteOns.Any(note => note.Key == Treble + 2));
        await page.UntilValue("[data-setting=transpose] input", "+2");

        await page.ClickAsync("[data-stream='1'] .mute");
        await page.Until("document.querySelector(`[data-stream='1'].muted`)");
        int before = replay.NoteOns.Length + 1;
        await Until(() => replay.NoteOns.Length >= before + 2);
        Assert.All(replay.NoteOns[before..], note => Assert.Equal(2, note.Channel));
        await page.ClickAsync("[data-stream='1'] .mute");
        await Until(() => replay.NoteOns[before..].Any(note => note.Channel == 1));

        before = replay.Sent.Length;
        await page.ClickAsync("#panic");
        await Until(() => replay.Sent[before..].Any(message => message is { Status: 0xBF, Data1: 123 }));
    }

    [Fact]
    public async Task TheDownloadsHoldTheNotesAndTheSettingsChosen()
    {
        using var replay = new MonitoredReplay();
        using var scratch = new ScratchFolder();
        await using var page = await chromium.Open(replay.Address);
        await page.UntilConnected();
        await Until(() => replay.NoteOns.Length >= 4);

        await page.ClickAsync("[data-setting=latency] [value=accurate]");
        await page.SelectAsync("#patch", "guitar");
        await page.UntilValue("[data-setting=voices] input", "Any");
        await page.ClickAsync("[data-setting=voices] [value='1']");
        await page.FocusAsync("[data-setting=sensitivity] input");
        await page.Keyboard.PressAsync("End");
        await Until(() => replay.Pipeline.Settings.Engine.Sensitivity == 1);

        await page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = scratch.Root });
        foreach (string name in (string[])["recent.mid", "settings.json"])
        {
            await page.ClickAsync($"a[href='{name}']");
            await Until(() => File.Exists(scratch[$"rtpitch-{name}"]) && new FileInfo(scratch[$"rtpitch-{name}"]).Length > 0);
        }

        var notes = Mido.Read(scratch["rtpitch-recent.mid"]);
        Assert.Equal([Bass, Treble], notes[..2].Select(note => note.Key));
        Assert.Equal(0.3, notes[1].Onset, 0.06);
        var saved = Settings.FromConfig(File.ReadAllBytes(scratch["rtpitch-settings.json"]));
        Assert.Equal(
            ("guitar", SoundKind.Plucked, LatencyMode.Accurate), (saved.Preset, saved.Engine.Sound, saved.Engine.Latency));
        Assert.Equal((1, 1.0, MidiMode.Streams), (saved.Engine.Voices, saved.Engine.Sensitivity, saved.MidiMode));
    }

    [Fact]
    public async Task MarkupInANameStaysText()
    {
        const string Markup = "<b id=\"injected\">Anna's</b> & <script>";
        using var replay = new MonitoredReplay(Markup);
        replay.Pipeline.Reconfigure(replay.Pipeline.Settings.With("names", $",,{Markup}"));
        replay.Monitor.Consumer.Consume([Performance.EventsOf(new(60, 0, 1, Stream: 3) { Instrument = Markup }, -1).First()]);
        await using var page = await chromium.Open(replay.Address);
        await page.UntilConnected();

        await page.UntilText("[data-stream='3'] h2", "Anna");
        Assert.Equal(Markup, await page.Text("#input .value"));
        Assert.Equal(Markup, await page.Text("#port .value"));
        Assert.Equal(Markup, await page.Text("[data-stream='3'] h2"));
        Assert.Null(await page.QuerySelectorAsync("#injected"));
    }

    [Fact]
    public async Task ClippingAndSilenceAreWarnedOf()
    {
        using var replay = new MonitoredReplay { Gain = 50 };
        await using var page = await chromium.Open(replay.Address);
        await page.UntilText("#warning", "^Clipping");
        replay.Gain = 0;
        await page.UntilText("#warning", "^No signal");
        replay.Gain = 1;
        await page.UntilText("#warning", "^$");
        Assert.Matches(@"^[\d.]+ ms$", await page.Text("#delay .value"));
    }

    [Fact]
    public async Task ThePageReconnectsToARestartedProgram()
    {
        using var first = new MonitoredReplay("first.wav");
        await using var page = await chromium.Open(first.Address);
        await page.UntilText("#input .value", "first");
        await page.FocusAsync("[data-setting=sensitivity] input");

        first.Dispose();
        await page.UntilText("#warning", "Reconnecting");
        using var second = new MonitoredReplay("second.wav", first.Address.Port);

        await page.UntilText("#input .value", "second");
        await page.Until("document.querySelector('body:not(.offline) .player:not(.resting)')");
        await page.UntilFocused("[data-setting=sensitivity] input");
    }

    [Fact]
    public async Task AnotherPageCanNeitherReadNorControlTheMonitor()
    {
        using var replay = new MonitoredReplay();
        using var otherSite =
            new WebServer(0, openToNetwork: false, context => context.Response.Body.WriteAsync("other"u8.ToArray()).AsTask());
        await using var page = await chromium.Open(new($"http://127.0.0.1:{otherSite.Port}/"));

        string[] outcomes = await page.EvaluateFunctionAsync<string[]>(
            """
            async (monitor) => {
              const body = JSON.stringify({ control: "transpose", value: 5 });
              const outcome = (promise) => promise.then(() => "answered", () => "refused");
              await outcome(fetch(monitor + "control", { method: "POST", mode: "no-cors", body }));
              return Promise.all([
                fetch(monitor + "settings.json"),
                fetch(monitor + "control", { method: "POST", headers: { "Content-Type": "application/json" }, body }),
                new Promise((onmessage, onerror) => Object.assign(new EventSource(monitor + "feed"), { onmessage, onerror })),
              ].map(outcome));
            }
            """,
            replay.Address.AbsoluteUri);

        Assert.Equal(["refused", "refused", "refused"], outcomes);
        Assert.Equal(0, replay.Pipeline.Settings.Engine.Transpose);
        Assert.Equal(HttpStatusCode.Forbidden, (await page.GoToAsync($"http://foreign.test:{replay.Address.Port}/")).Status);
    }

    [Fact]
    public async Task OpenedToTheNetworkThePageWorksUnderItsToken()
    {
        using var replay = new MonitoredReplay(openToNetwork: true);
        await using var page = await chromium.Open(new(replay.Address.AbsoluteUri.TrimEnd('/')));
        await page.UntilConnected();
        await page.ClickAsync("[data-setting=transpose] [value='-1']");
        await page.UntilValue("[data-setting=transpose] input", "−1");
        Assert.Equal(-1, replay.Pipeline.Settings.Engine.Transpose);
    }
}
