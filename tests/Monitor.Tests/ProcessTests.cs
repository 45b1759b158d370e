using System.Globalization;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RealtimePitch.Monitor.Tests;

/// <summary>The real program and the real process that serves its page.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });
    private readonly Tool player;

    public ProcessTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Finds the child through /proc");
        string arguments = $"live --input - --rate {MonitoredReplay.RateHz} --no-port --monitor 0 --events - --stats stats.json";
        player = new(Tool.Rtpitch, arguments.Split(' '), scratch.Root, ("RTPITCH_SETTINGS", scratch["settings.json"]));
        player.WaitUntil(() => player.ErrorSoFar.Contains("Listening"));
        client.BaseAddress = new(Regex.Match(player.ErrorSoFar, @"back too: (\S+)").Groups[1].Value);
    }

    private string Child => Assert.Single(
        Directory.GetDirectories($"/proc/{player.Id}/task").Select(task => Read($"{task}/children").Trim()), ids => ids != "");

    private int Restarts => Regex.Count(player.ErrorSoFar, "the monitor is back");

    private int NotesEnded => Regex.Count(player.OutputSoFar, "\"off\"");

    public void Dispose()
    {
        player.Dispose();
        client.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task AKilledOrFrozenMonitorCostsNoNoteAndComesBackWithTheTake()
    {
        // A monitor that is still starting is given longer.
        await Send("mute", "2");
        string frozen = Child;
        Signal("STOP", frozen);
        Play();
        Play();
        player.WaitUntil(() => NotesEnded == 4 && Restarts == 1);
        Assert.True(HasEnded(frozen));
        await MonitoredReplay.Until(() => NotesInDownload() == 4);

        Signal("KILL", Child);
        player.WaitUntil(() => Restarts == 2);
        Assert.Equal(4, NotesInDownload());

        string last = Child;
        player.Input.Close();
        Assert.Equal(0, player.Wait().ExitCode);
        Assert.True(HasEnded(last));
    }

    [Fact]
    public async Task EvenAFrozenMonitorEndsWithAKilledPlayer()
    {
        string child = Child;
        Signal("STOP", child);
        player.Signal("KILL");
        await MonitoredReplay.Until(() => HasEnded(child));
    }

    [Fact]
    public async Task PagesDownloadsAndChangesOfSettingsMakeNoGarbageInThePlayer()
    {
        const int Rounds = 600, FirstUseBytes = 350_000;
        using var feed = await client.GetStreamAsync("feed", TestContext.Current.CancellationToken);
        Play();
        for (int round = 0; round < Rounds; round++)
        {
            await Send("sensitivity", $"0.{300 + round}");
            await Send("preset", round % 2 == 0 ? "guitar" : "general");
        }

        Play();
        NotesInDownload();
        player.Input.Close();
        Assert.Equal(0, player.Wait().ExitCode);

        // One copy of the settings for each change would be twice as much.
        var stats = JsonElement.Parse(File.ReadAllText(scratch["stats.json"]));
        Assert.InRange(stats.GetProperty("garbage_bytes").GetInt64(), 0, FirstUseBytes);
        Assert.Equal(0, stats.GetProperty("collections").GetInt64());
    }

    private static void Signal(string name, string process) => Tool.Run("sh", "-c", $"kill -{name} {process}");

    private static bool HasEnded(string process) =>
        Read($"/proc/{process}/stat") is var status && (status == "" || status.Contains(") Z "));

    private static string Read(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            // The thread or the process has ended.
            return "";
        }
    }

    private async Task Send(string control, string value) =>
        (await client.PostAsJsonAsync("control", new { control, value })).EnsureSuccessStatusCode();

    private void Play()
    {
        player.Input.Write(MemoryMarshal.AsBytes(MonitoredReplay.Duet.AsSpan()));
        player.Input.Flush();
    }

    private int NotesInDownload()
    {
        using var response = client.Send(new(HttpMethod.Get, "recent.mid"), TestContext.Current.CancellationToken);
        return int.Parse(response.Headers.GetValues("Rtpitch-Summary").Single().Split(' ')[0], CultureInfo.InvariantCulture);
    }
}
