using System.Text.RegularExpressions;

namespace RealtimePitch.Monitor.Tests;

/// <summary><c>--monitor</c> on the real program.</summary>
public sealed class CommandTests : IClassFixture<Chromium>, IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Chromium chromium;

    public CommandTests(Chromium chromium)
    {
        this.chromium = chromium;
        float[] samples = [.. Enumerable.Repeat(MonitoredReplay.Duet, 80).SelectMany(duet => duet)];
        scratch.Write("duet.wav", WavBytes.Of(MonitoredReplay.RateHz, samples));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ThePrintedAddressShowsAndControlsAReplayUntilCtrlC()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such signals");
        using var replay = Start("replay duet.wav --no-port --monitor 0 --events -");
        replay.WaitUntil(() => replay.ErrorSoFar.Contains("Monitor: "));
        await using var page = await chromium.Open(new(Regex.Match(replay.ErrorSoFar, @"http://127\.0\.0\.1:\d+/").Value));
        await page.UntilText("#input .value", "^duet.wav$");

        await page.ClickAsync("[data-setting=transpose] [value='-1']");
        replay.WaitUntil(() => replay.OutputSoFar.Contains($"\"key\":{MonitoredReplay.Bass - 1}"));
        replay.Signal("INT");

        Assert.Equal(0, replay.Wait().ExitCode);
        Assert.Equal(Regex.Count(replay.OutputSoFar, "\"on\""), Regex.Count(replay.OutputSoFar, "\"off\""));
    }

    [Fact]
    public void OpenHandsTheAddressToTheBrowser()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows chooses the browser itself");
        scratch.Write("browser", "#!/bin/sh\necho \"$1\" >opened.part && mv opened.part opened\n");
        Tool.Run("chmod", "+x", scratch["browser"]);
        using var replay = new Tool(
            Tool.Rtpitch, "replay duet.wav --no-port --monitor 0 --open".Split(' '), scratch.Root, ("BROWSER", scratch["browser"]));

        replay.WaitUntil(() => File.Exists(scratch["opened"]) && replay.ErrorSoFar.Contains("To listen back"));
        Assert.Contains($"To listen back too: {File.ReadAllText(scratch["opened"]).Trim()}", replay.ErrorSoFar);
    }

    [Fact]
    public void APortInUseGetsOneLineBeforeAnyFileIsTouched()
    {
        using var first = MonitorThread.Keep();
        int port = new Uri(first.Addresses[0]).Port;
        using var second = Start($"demo --no-port --monitor {port}");

        var result = second.Wait();

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"port {port}: it is in use", Assert.Single(result.ErrorLines));
        Assert.False(File.Exists(scratch["demo.mid"]));
    }

    [Theory]
    [InlineData("replay --monitor take.wav", "replay --monitor=8440 take.wav")]
    [InlineData("demo --monitor", "demo --monitor=8440")]
    [InlineData("demo --monitor 9000", "demo --monitor 9000")]
    [InlineData("replay -- --monitor", "replay -- --monitor")]
    public void ThePortMayBeLeftOut(string typed, string parsed) =>
        Assert.Equal(parsed.Split(' '), Cli.Live.MonitorOptions.WithDefaultPort(typed.Split(' ')));

    [Fact]
    public void ThePlayerLoadsNoWebServer()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Reads the process's memory map");
        using var replay = Start("replay duet.wav --no-port --events - --monitor 0");
        replay.WaitUntil(() => replay.OutputSoFar.Contains("\"on\""));

        string loaded = File.ReadAllText($"/proc/{replay.Id}/maps");

        Assert.Contains("RealtimePitch.Dsp.dll", loaded);
        Assert.DoesNotContain("Microsoft.AspNetCore", loaded);
    }

    private Tool Start(string arguments) => new(Tool.Rtpitch, arguments.Split(' '), scratch.Root);
}
