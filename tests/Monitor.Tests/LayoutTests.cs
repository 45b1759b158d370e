namespace RealtimePitch.Monitor.Tests;

/// <summary>Every screen of the page on telephones and tablets, upright and sideways, with the longest names and a warning.</summary>
public class LayoutTests(Chromium chromium) : IClassFixture<Chromium>
{
    private static readonly (int Width, int Height)[] Screens =
        [(320, 568), (568, 320), (390, 844), (844, 390), (768, 1024), (1024, 768), (1440, 900)];

    [Fact]
    public async Task NothingIsCutOffCoveredOrUnlabelledAndPanicIsOneTouchAway()
    {
        const string Name = "Wolfgang's second encore, with the organ";
        using var replay = new MonitoredReplay("Scarlett 18i20 4th Gen USB: Audio (hw:2,0)") { Gain = 50 };
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("patches");
        await page.Enter("#save-name", Name);
        await page.UntilText("#saved .name", "encore");
        await page.ClickAsync("#saved .add");
        await page.Keyboard.PressAsync("Escape");
        await page.UntilText("#warning", "^Clipping");
        await page.Until("document.querySelector('.player')");

        var faults = new List<string>();
        foreach (var (width, height) in Screens)
        {
            await page.SetViewportAsync(new() { Width = width, Height = height });
            faults.AddRange(await page.LayoutFaults(onEveryScreen: true));
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task TheFaultsThatAreLookedForAreFound()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.UntilConnected();
        await page.EvaluateExpressionAsync("""
            document.querySelector("#load").style.cssText = "min-width: 0; width: 1em; overflow: hidden";
            document.querySelector("#synth").style.cssText = "position: fixed; inset: 0 0 auto 50%; width: 50%; height: 5em";
            document.querySelector("#choose-midi").removeAttribute("aria-label");
            """);

        string faults = string.Join('\n', await page.LayoutFaults());

        Assert.All(
            ["Panic is not one touch away", "#load is cut off", "#open-panel is covered", "#choose-midi has no label"],
            fault => Assert.Contains(fault, faults, StringComparison.Ordinal));
    }
}
