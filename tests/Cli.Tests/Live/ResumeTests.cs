using System.Net.Http.Json;
using System.Text.Json;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Cli.Tests.Live;

/// <summary>What a performer finds again at the next start, and what their feet can do, on a JACK server.</summary>
public sealed class ResumeTests : LiveRig
{
    private static readonly HttpClient Client = new(new HttpClientHandler { UseProxy = false });

    private JsonElement Remembered => JsonElement.Parse(File.ReadAllText(Rig.PathOf("resume.json")));

    [Fact]
    public async Task AStoredRunWaitsForItsDevicesAndAChangeInThePageSurvivesAKill()
    {
        File.Copy(Stored("resume-1.json"), Rig.PathOf("resume.json"));
        var live = StartWithOwnFiles("live --resume --dynamics 0 --monitor 0");
        live.AwaitMessage("Waiting for probe");
        Assert.Equal("probe listener:in", $"{Remembered.GetProperty("device")} {Remembered.GetProperty("connect")}");

        float[] note = Synth.Render(RateHz, 0.5, new Tone(57, 0.05, 0.3));
        var probe = new Probe(Rig, [.. note.SelectMany(sample => new[] { 0, sample })], channels: 2, repeats: 1200);
        probe.Play();
        live.Await("the note, moved", () => probe.NoteOns.Any(sent => sent is { Data1: 62, Data2: 80 }));
        Assert.Equal(1024, probe.PeriodFrames);

        string address = live.Errors.First(line => line.StartsWith("Monitor: ", StringComparison.Ordinal))["Monitor: ".Length..];
        Task<HttpResponseMessage> Send(string control, string value) => Client.PostAsJsonAsync($"{address}control", new { control, value });
        var refusal = await Send("channel", "3");
        Assert.Contains("has no channel 3; it has 2", await refusal.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
        await Send("transpose", "7");
        live.Await("the file", () => Remembered.GetProperty("settings").GetProperty("transpose").GetInt32() == 7);
        live.Send(Signal.Kill);
        live.AwaitExit();

        int before = probe.NoteOns.Count;
        live = StartWithOwnFiles("live --resume");
        live.Await("the note again", () => probe.NoteOns.Skip(before).Any(sent => sent is { Data1: 64, Data2: 80 }));
    }

    [Fact]
    public void APedalboardRecallsPatchesWithoutThePage()
    {
        File.Copy(Stored("settings-2.json"), Rig.PathOf("settings.json"));
        var probe = new Probe(Rig, Synth.Render(RateHz, 0.5, new Tone(57, 0.05, 0.3)), repeats: 1200);
        var live = StartWithOwnFiles($"live --resume --device probe --connect listener --control {Probe.Pedals} --config patient.json");
        live.AwaitMessage("taking pedals");
        probe.Play();
        foreach (var (messages, key) in new[] { ("C002", 69), ("B5507F B55000", 57), ("C000", 45), ("C07F C002", 69) })
        {
            int before = probe.NoteOns.Count;
            probe.Send(messages);
            live.Await($"key {key}", () => probe.NoteOns.Skip(before).Any(sent => sent.Data1 == key));
        }

        live.Send(Signal.Interrupt);
        Assert.Equal(0, live.AwaitExit());
        Assert.Empty(probe.Sounding);
        Assert.Equal("High 2", $"{Remembered.GetProperty("patch")} {Remembered.GetProperty("patchPlace")}");
    }

    [Theory]
    [InlineData("""{"version": 1, "dev""", "not valid JSON")]
    [InlineData("""{"version": 2}""", "reads version 1, not '2'")]
    [InlineData("""{"version": 1, "channels": "left"}""", "wrong kind")]
    public void AFileThatCannotBeReadIsKeptAndTheRunStarts(string text, string cause)
    {
        File.WriteAllText(Rig.PathOf("resume.json"), text);
        var live = StartWithOwnFiles("live --resume --no-port --input - --rate 16000");
        live.Input.Close();

        Assert.Equal(0, live.AwaitExit());
        Assert.Contains(live.Errors, line => line.Contains(cause, StringComparison.Ordinal));
        Assert.Equal(text, File.ReadAllText(Rig.PathOf("resume.json.unread")));
        Assert.True(Remembered.GetProperty("noPort").GetBoolean());
    }

    private static string Stored(string name) => Path.Combine(Repository.Root, "tests/Cli.Tests/Learn/Stored", name);

    private Child StartWithOwnFiles(string arguments) =>
        Rig.Start("env", ["RTPITCH_RESUME=resume.json", "RTPITCH_SETTINGS=settings.json", Program, .. arguments.Split(' ')]);
}
