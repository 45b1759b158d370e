using PuppeteerSharp;
using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

/// <summary>Patches, the set list, pedals and the stage view in a real browser, against a real replay.</summary>
public class PatchPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task APatchIsSavedRecalledAndDeletedButNotByADoubleClick()
    {
        const string Name = "../<i>gig</i>";
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("patches");
        await Save(page, Name);
        Assert.Equal(Name, await page.Text("#saved .name"));
        Assert.Equal("Replace", await page.Text("#save"));

        await page.ClickAsync("[data-setting=transpose] [value='1']");
        await page.UntilText("#patch-edited", "changed");
        await page.ClickAsync("#saved .ask");
        await page.UntilFocused("#saved .keep");
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
        await page.UntilFocused("#saved .ask");
        await page.ClickAsync("#saved .name");
        await page.UntilText("#notice.done", "^Recalled");
        await page.UntilText("#patch-edited", "^$");
        Assert.Equal(0, replay.Pipeline.Settings.Engine.Transpose);

        await page.ClickAsync("#saved .ask");
        await page.ClickAsync("#saved .delete");
        await page.UntilText("#saved", "^$");
        await page.UntilText("#notice.done", "^Deleted");
    }

    [Fact]
    public async Task PageDownAndUpStepThroughTheArrangedListAndTheStageShowsWhere()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("patches");
        await page.Enter("[data-setting=transpose] input", "12");
        await Save(page, "High");
        await page.ClickAsync("#saved .add");
        await page.ClickAsync("[data-key='add bass']");
        await page.ClickAsync("[data-key='add piano']");
        await page.UntilText("#notice", "number 3");
        await page.FocusAsync("[data-key='up 2']");
        await page.Keyboard.PressAsync("Enter");
        await page.Keyboard.PressAsync("Enter");
        await page.UntilText("#setlist", "^1Piano.*2High.*3Bass");
        await page.ClickAsync("[data-key='name 0']");
        await Until(() => replay.Pipeline.Settings.Preset == "piano");

        await page.FocusAsync("[data-setting=sensitivity] input");
        await page.Keyboard.PressAsync("PageDown");
        await page.ClickAsync("#open-stage");

        await page.UntilText("#stage-patch", @"^2\.\sHigh$");
        await page.UntilText("#stage-next", "^Next: Bass$");
        await page.UntilText("#stage-tuner:not([data-tune=resting])", @"^\s*D4[+−]?\d¢|^\s*B5\+(1[5-9]|2[0-5])¢");
        Assert.Equal((12, 0.5), (replay.Pipeline.Settings.Engine.Transpose, replay.Pipeline.Settings.Engine.Sensitivity));
        await page.ReloadAsync();
        await page.UntilText("#stage-patch", "High");
        await page.Keyboard.PressAsync("PageUp");
        await page.UntilText("#stage-patch", "Piano");
        int before = replay.Sent.Length;
        await page.ClickAsync("#stage .panic");
        await Until(() => replay.Sent[before..].Any(message => message is { Status: 0xBF, Data1: 123 }));
    }

    [Fact]
    public async Task AControllerIsLearnedForASettingAndForgotten()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("pedals");
        await page.SelectAsync("#learn-target", "dynamics");
        await page.ClickAsync("#learn");
        await page.UntilText("#learning:not([hidden])", "for Dynamics");

        replay.Pedal(new(0xB0, 21, 60));
        await page.UntilText("#learned", "^Dynamics: controller 21");
        replay.Pedal(new(0xB0, 21, 127));

        await page.UntilText("[data-setting=dynamics] output", @"^2\.00$");
        await page.ClickAsync("#learned .unlearn");
        await page.UntilText("#learned", "^$");

        replay.Pedal(new(0xB0, 64, 127));
        await page.UntilText("#pedals-tab .held", "^Sustain$");
        replay.Pipeline.IsAllMuted = true;
        await page.Until("!document.querySelector('#all-muted').hidden");
        await page.ClickAsync("#all-muted button");
        await Until(() => !replay.Pipeline.IsAllMuted);
    }

    private static async Task Save(IPage page, string name)
    {
        await page.Enter("#save-name", name);
        await page.UntilText("#notice.done", "^Saved");
        await page.UntilText("#saved .name", ".");
    }
}
