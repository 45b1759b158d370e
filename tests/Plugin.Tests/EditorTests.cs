using System.Drawing;
using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Tests.Hosts;
using static RealtimePitch.Plugin.Tests.Music;

namespace RealtimePitch.Plugin.Tests;

/// <summary>The editor as a hand and an eye meet it. Places are in points, in a window of 900 by 620.</summary>
public sealed class EditorTests
{
    private static readonly (float, float) PresetMenu = (80, 570), SensitivityValue = (340, 544), TransposeValue = (650, 571);
    private static readonly (float, float) SettingsTab = (675, 31), CheckTab = (758, 31), RoutingTab = (850, 31), PlayTab = (612, 31);
    private static readonly Rectangle RollPlot = new(55, 70, 775, 300), TunerCard = new(16, 392, 295, 134), Level = new(326, 30, 244, 22);

    [Theory]
    [InlineData(1)]
    [InlineData(1.75f)]
    public void ADragIsOneGestureAndADoubleClickResets(float scale)
    {
        using var desk = new Desk(scale);
        desk.Drag((300, 571), (300, 400), (900, 571));
        Assert.Matches(@"^\(sensitivity =0\.7\d =1 \)$", desk.Gestures);
        desk.DoubleClick((200, 571));
        Assert.EndsWith("(sensitivity =0.5 )", desk.Gestures);
        desk.Gestures = "";
        desk.Drag((448, 41), (2000, 41));
        desk.Click((695, 571));
        desk.View.Scroll(2);
        desk.DoubleClick((620, 544));
        Assert.Matches(@"^\(gate =-(39\.\d|40) =0 \)\(transpose =1 \)\(transpose =3 \)\(transpose =0 \)$", desk.Gestures);
    }

    [Fact]
    public void KeysAreTakenOnlyWhileAValueIsTyped()
    {
        using var desk = new Desk();
        desk.Click((400, 200), "7\r");
        Assert.False(desk.View.IsTyping);
        desk.Click(TransposeValue, "5\e");
        desk.Click(TransposeValue, "up\r");
        Assert.True(desk.View.IsTyping);
        desk.Click(TransposeValue, "-13\b2\r");
        Assert.False(desk.View.IsTyping);
        desk.Click(SensitivityValue, "0,8");
        desk.Click((400, 200));
        Assert.Equal("(transpose =-12 )(sensitivity =0.8 )", desk.Gestures);
    }

    [Fact]
    public void AMenuChoosesAPresetWhoseSensitivityCanStillBeSetToTheDefault()
    {
        using var desk = new Desk();
        desk.Click(PresetMenu);
        desk.Click((80, 532));
        Assert.Equal(("(preset =7 )", 0.85), (desk.Gestures, Setup.From(desk.Values).Engine.Sensitivity));
        desk.Click(SensitivityValue, "0.5\r");
        Assert.Equal(0.5, Setup.From(desk.Values).Engine.Sensitivity, tolerance: 0.001);
        desk.Gestures = "";
        desk.Click(PresetMenu);
        desk.Drag((300, 571), (340, 571));
        Assert.Empty(desk.Gestures);
    }

    [Fact]
    public void ClosingInMidGestureEndsIt()
    {
        var desk = new Desk();
        desk.View.Move(300, 571);
        desk.View.Press(0);
        desk.Dispose();
        Assert.EndsWith(")", desk.Gestures);
    }

    [Fact]
    public void NotesLevelAndSilenceAreSeen()
    {
        using var desk = new Desk();
        desk.Play(new float[RateHz]);
        Assert.NotEqual(0, desk.Count(Theme.Warn, RollPlot));
        Assert.Equal((0, 0), (desk.Count(Theme.OfStream(1), RollPlot), desk.Count(Theme.Good, Level)));
        desk.Play(Bend.AsSpan(0, RateHz * 3 / 10));
        Assert.Equal(0, desk.Count(Theme.Warn, RollPlot));
        int[] seen = [desk.Count(Theme.OfStream(1), RollPlot), desk.Count(Theme.Good, TunerCard), desk.Count(Theme.Good, Level)];
        Assert.All(seen, pixels => Assert.True(pixels > 50));
        Assert.Equal(0, desk.Count(Theme.Bad, new(700, 590, 200, 30)));
        desk.Host.Processor.CountFault();
        desk.Draw(1000);
        Assert.True(desk.Count(Theme.Bad, new(700, 590, 200, 30)) > 0 && desk.Count(Theme.Warn, RollPlot) > 0);
    }

    [Fact]
    public void OnlyWhatChangesIsShownAndThatGivesTheWholePicture()
    {
        using var desk = new Desk();
        desk.Play([.. Chord, .. Bend]);
        desk.Draw(10_000);
        long shown = desk.ShownPixels;
        desk.Draw();
        Assert.Equal(shown, desk.ShownPixels);

        uint[] patched = [.. desk.Pixels];
        Array.Clear(desk.Pixels);
        desk.View.Expose();
        desk.Draw();
        Assert.Equal(patched, desk.Pixels);
    }

    [Fact]
    public void DrawingMakesNoGarbage()
    {
        using var desk = new Desk();
        (float X, float Y)[] tabs = [SettingsTab, CheckTab, RoutingTab, PlayTab];
        desk.Play(Chord);
        Tour();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Tour();

        // The table of glyphs may grow once.
        long first = GC.GetAllocatedBytesForCurrentThread() - before;
        Tour();
        Assert.Equal(0, Math.Min(first, GC.GetAllocatedBytesForCurrentThread() - before - first));

        void Tour()
        {
            foreach (var (x, y) in tabs)
            {
                desk.View.Move(x, y);
                desk.View.Press(0);
                desk.View.Release();
                desk.View.Move(300, 130);
                desk.Play(HeldChord);
            }
        }
    }

    [Fact]
    public void TheSoundCheckSetsTheGateAndTheTouchAndStopsWhenUnseen()
    {
        float[] audio = Synth.Render(
            RateHz, 13, Enumerable.Range(0, 18).Select(i => new Tone(57 + (i % 5), 3.6 + (0.5 * i), 0.35, i < 9 ? 0.02 : 0.3)));
        using var desk = new Desk();
        desk.Click(CheckTab);
        desk.Click((100, 486));
        Assert.True(desk.Host.Processor.IsSampled);
        desk.Click(PlayTab);
        Assert.False(desk.Host.Processor.IsSampled);

        desk.Click(CheckTab);
        desk.Click((100, 486));
        desk.Host.Set(ParameterId.Bypass, 1);
        desk.Play(audio);
        desk.Click((100, 486));
        Assert.Matches(@"^\(gate =-[3-6]\d \)\(softest_velocity =\d+ \)(\(hardest_velocity =\d+ \))?$", desk.Gestures);
    }

    [Theory]
    [InlineData("/usr/lib/ardour7/ardour-7.3.0", "Ardour")]
    [InlineData("Ableton Live 12 Suite.exe", "Live")]
    [InlineData("/opt/bitwig-studio/bin/BitwigPluginHost-X64-SSE41", "Bitwig")]
    [InlineData("/home/reaperfan/bin/jalv", "Another DAW")]
    public void TheRouteIsThatOfTheHost(string program, string daw) => Assert.Equal(daw, Routes.For(program).Daw);
}
