using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

public class DownloadTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task TheMidiDownloadHasTheChoicesOfTheFlags()
    {
        using var replay = new MonitoredReplay(midiOptions: new() { IsMpe = true });
        using var scratch = new ScratchFolder();
        await using var page = await chromium.Open(replay.Address);
        await page.UntilConnected();
        await page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = scratch.Root });
        await Until(() => replay.NoteOns.Length >= 4);

        await page.ClickAsync("#choose-midi");
        await page.TypeAsync("[name=tempo]", "9");
        await page.ClickAsync("#download-tab [type=submit]");
        await page.UntilText("#download-tab output", "^tempo must be");
        await page.FocusAsync("[name=tempo]");
        await page.Keyboard.PressAsync("End");
        await page.Keyboard.TypeAsync("0");
        await page.SelectAsync("[name=quantize]", "1/4");
        await page.ClickAsync("#download-tab [type=submit]");
        await page.UntilText("#download-tab output", @"^\d+ in the file$");
        await Until(() => new FileInfo(scratch["rtpitch-recent.mid"]) is { Exists: true, Length: > 0 });

        var notes = Mido.Read(scratch["rtpitch-recent.mid"]);
        Assert.Equal(90, notes[0].BeatsPerMinute, 0.001);

        // A note on the very first beat waits for the six ticks of MPE's set-up.
        Assert.All(notes, note => Assert.True(double.IsInteger(note.OnsetBeats) || note.OnsetBeats == 6.0 / 960));
        double[][] treble = notes.First(note => note.Key == Treble).Expression;
        Assert.Equal(Treble + 0.2, treble[treble.Length / 2][1], 0.15);
    }
}
