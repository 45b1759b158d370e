using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

public class RehearsalPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task ACoachNamesThePlayersOpensARecordingAndHearsAMoment()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.SecretAddress);
        var errors = new List<string>();
        page.PageError += (_, error) => errors.Add(error.Message);
        await page.OpenTab("rehearsal");
        await page.Until("document.querySelector(`[data-seat='2']`)");

        await page.SelectAsync("[data-seat='1'] .instrument", "clarinet");
        await page.UntilText("#seats-problem", "every player");
        await page.SelectAsync("[data-seat='2'] .instrument", "bassoon");
        await page.SelectAsync("[data-seat='1'] .written", "Bb");
        await page.Enter("[data-seat='1'] input", "<i>Ann</i>");
        await page.UntilText("[data-stream='1'] h2", "^<i>Ann<.i>$");
        await page.UntilText("[data-stream='1']:not(.resting) .note", "^C♯5$");
        Assert.Equal(["clarinet", "bassoon"], replay.Pipeline.Settings.Engine.Instruments);
        Assert.Equal("Clarinet in B♭", await page.Text("[data-stream='1'] .about"));

        await page.ClickAsync("#open-panel");
        await (await page.QuerySelectorAsync("#open-recording input")).UploadFileAsync(replay.Scratch.Write("duet.wav", SourDuet()));
        await page.UntilText("#report .moments", @"0:02\.\d1 <i>Ann<.i>E5[23]\d¢ sharp");
        await page.ClickAsync("#report .moments button");
        await page.UntilText("#scope", "Selected: 0:00–0:0[34]");
        Assert.Equal("Stop", await page.Text("#listen"));
        foreach (var (width, height) in new[] { (320, 568), (1024, 768) })
        {
            await page.SetViewportAsync(new() { Width = width, Height = height });
            Assert.Empty(await page.LayoutFaults());
        }

        await page.ClickAsync("#keep-audio");
        await page.UntilText("#keep-audio", "No audio");
        Assert.Empty(errors);
    }

    /// <summary>The upper player's fourth note, a D at 2.2 s, is 30 cents sharp.</summary>
    private static byte[] SourDuet() => WavBytes.Of(RateHz, Synth.Render(
        RateHz, 6, [.. Line(71, 72, 76, 74.3, 72, 71, 69, 71), .. Line(50, 52, 48, 53, 52, 50, 48, 50)]));

    private static IEnumerable<Tone> Line(params double[] pitches) =>
        pitches.Select((pitch, i) => new Tone(pitch, 0.1 + 0.7 * i, 0.65, DecaySeconds: 4));
}
