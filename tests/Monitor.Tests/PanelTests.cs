using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

/// <summary>The settings panel in a real browser, against a real replay.</summary>
public class PanelTests(Chromium chromium) : IClassFixture<Chromium>
{
    /// <summary>Presses a setting's other button, or goes to the end of its list or slider, or types in its field.</summary>
    private const string ChangeControl = """
        (key, typed) => {
          const control = document.querySelector(`[data-setting=${key}] :is([aria-pressed=false], select:not(#tonic), input)`);
          if (control.matches("button")) {
            return control.click();
          }
          control.value = control.options ? [...control.options].findLast((o) => o.value !== "own").value : control.max || typed;
          ["input", "change"].forEach((type) => control.dispatchEvent(new Event(type)));
        }
        """;

    [Fact]
    public async Task EverySettingOfTheTableHasAControlThatChangesIt()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("play");
        Setting[] setElsewhere =
            [SettingTable.Instruments, SettingTable.Names, SettingTable.Written, SettingTable.Intonation, SettingTable.Against];

        foreach (var setting in SettingTable.All.Except(setElsewhere).Except([SettingTable.Synth]))
        {
            string InForce() => setting.TextIn(replay.Pipeline.Settings.Values);
            string before = InForce();
            string typed = setting is NumberSetting number ? FormattableString.Invariant($"{number.Most - 1}") : setting.Values;
            await page.EvaluateFunctionAsync(ChangeControl, setting.Key, typed);
            await Until(() => InForce() != before);
        }

        await page.UntilValue("[data-setting=tuning] input", "465 Hz");
        await page.UntilValue("[data-setting=split] select", "G9");
        await page.UntilText("[data-setting=midiMode] [aria-pressed=true]", "^Single$");
    }

    [Fact]
    public async Task ThePerformersControlsReachTheEngineAndFollowIt()
    {
        using var replay = new MonitoredReplay();
        await using var page = await chromium.Open(replay.Address);
        var errors = new List<string>();
        page.PageError += (_, error) => errors.Add(error.Message);
        await page.OpenTab("play");

        await page.SelectAsync("#tonic", "C");
        await page.SelectAsync("#mode", "major pentatonic");
        await Until(() => replay.NoteOns.Any(note => note.Key == Treble + 1));
        await page.FocusAsync("[data-setting=gate] input");
        await page.Keyboard.PressAsync("End");
        await page.UntilText("[data-setting=gate] output", "^0 dB$");
        await page.Until("document.querySelector('#level.gated #gate-mark').style.left === '100%'");
        await page.Keyboard.PressAsync("Home");
        await page.UntilText("[data-setting=gate] output", "^Off$");
        await page.Enter("[data-setting=tuning] input", "442 Hz");
        await Until(() => replay.Pipeline.Settings.Engine.TuningHz == 442);

        await page.SelectAsync("#mode", "own");
        await page.Until("!document.querySelector('#own-notes').hidden");
        await page.Enter("#own-notes", "C,X");
        await page.UntilText("#notice.refused", "^Scale must be");
        await page.Enter("#own-notes", "C,E,G");
        await Until(() => $"{replay.Pipeline.Settings.Engine.Scale}" == "C,E,G");
        replay.Pipeline.Reconfigure(replay.Pipeline.Settings.With("scale", "C,F"));
        await page.UntilValue("#own-notes", "C,F");
        Assert.Empty(errors);
    }

    [Fact]
    public async Task ASoundCheckLeadsThePlayerThroughAndSetsTheGateAndTheVelocities()
    {
        using var replay = new MonitoredReplay { Gain = 0 };

        // Soft and hard by turns, so that it does not matter how soon a loaded machine shows a prompt.
        float[] notes = Synth.Render(RateHz, 1, new Tone(60, 0.1, 0.35), new Tone(64, 0.6, 0.35));
        replay.Loop = [.. notes.Select(sample => 0.1f * sample), .. notes.Select(sample => 2 * sample)];
        await using var page = await chromium.Open(replay.Address);
        await page.OpenTab("setup");

        await page.ClickAsync("#sound-check");
        await page.Keyboard.PressAsync("Escape");
        await page.UntilFocused("#open-panel");
        await page.UntilText("#check-prompt", "soft");
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.querySelector('#check-prompt').checkVisibility()"));
        replay.Gain = 1;
        await page.UntilText("#check-prompt", "hard");

        await page.UntilText("#notice", "^The sound check");
        await page.UntilText("#findings", "^Gate-.*Velocity.*Hum.*No clipping.*In tune");
        Assert.InRange(replay.Pipeline.Settings.Engine.GateDb, -65, -45);
        Assert.NotEqual(VelocityRange.Full, replay.Pipeline.Settings.Engine.VelocityRange);
        Assert.Equal("Start", await page.Text("#sound-check"));
    }
}
