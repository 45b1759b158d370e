using System.Globalization;

namespace RealtimePitch.Cli.Tests.Learn;

/// <summary>The sound check at the terminal, and the files that keep what it finds.</summary>
public sealed class SoundCheckTests : IDisposable
{
    private const int RateHz = 16_000;

    private readonly ScratchFolder scratch = new();

    public SoundCheckTests()
    {
        int[] keys = [60, 62, 64, 65, 67, 69, 71, 72];
        Record("check.wav", keys.Select((key, i) => new Tone(key, 1.5 + 0.6 * i, 0.5, Gain: i < 4 ? 0.05 : 0.3)));
        Record("song.wav", new Tone(60, 0.2, 0.5, Gain: 0.0025), new Tone(64, 1, 0.5));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void WhatASoundCheckFindsIsPrintedAsFlagsAndSavedUnderAnyName()
    {
        var result = Run(0, "soundcheck", "check.wav", "--save", "../gig");

        Assert.Matches(@"^--gate -\d\d --velocity-range \d+-\d+\s*$", result.Output);
        Assert.Contains("In tune", result.Error);
        Assert.Equal([60, 64], Notes().Select(note => note.Key));
        Assert.Equal(64, Assert.Single(Notes("--settings", "../GIG")).Key);
        Assert.Equal(Notes("--settings", "../gig"), Notes(result.Output.Trim().Split(' ')));
        Assert.Equal(["settings.json"], Directory.GetFileSystemEntries(scratch["saved"]).Select(Path.GetFileName));
    }

    [Fact]
    public void ALearnedProfileKeepsTheSoundCheckUnderAnyFlagOrConfig()
    {
        Run(0, "learn", "mine", "check.wav");
        scratch.Write("open.json", """{ "gate": "off" }""");

        Assert.Equal(64, Assert.Single(Notes("--instruments", "mine")).Key);
        Assert.Equal(2, Notes("--instruments", "mine", "--gate", "off").Length);
        Assert.Equal(2, Notes("--instruments", "mine", "--config", "open.json").Length);
    }

    [Fact]
    public void FilesOfEveryVersionOpenAndASoundCheckAddsToAnOldProfile()
    {
        scratch.Write("profiles/old.json", Stored("profile-1.json"));
        scratch.Write("profiles/new.json", Stored("profile-2.json"));
        scratch.Write("saved/settings.json", Stored("settings-1.json"));
        scratch.Write("config.json", Stored("config-1.json"));

        Assert.Equal([72, 76], Notes("--config", "config.json").Select(note => note.Key));
        Assert.Equal([(64, 127)], Notes("--instruments", "new"));
        Assert.Equal((52, 80), Notes("--settings", "friday's gig")[^1]);
        Run(0, "soundcheck", "check.wav", "--profile", "old");
        Assert.Equal(76, Assert.Single(Notes("--config", "config.json")).Key);
    }

    [Fact]
    public void ACheckWithoutNotesFailsAndADamagedFileIsNotWrittenOver()
    {
        Record("silence.wav");
        Assert.Contains("Too few", Run(1, "soundcheck", "silence.wav").Error);

        scratch.Write("saved/settings.json", "{ \"settings\": ");
        Assert.Contains("settings.json: line 1", Run(2, "soundcheck", "check.wav", "--save", "gig").Error);
        Assert.Equal("{ \"settings\": ", File.ReadAllText(scratch["saved/settings.json"]));
    }

    private static string Stored(string name) => File.ReadAllText(Path.Combine(Repository.Root, "tests/Cli.Tests/Learn/Stored", name));

    private void Record(string name, params IEnumerable<Tone> tones)
    {
        double seconds = 0.3 + tones.Select(tone => tone.StartSeconds + tone.Seconds).DefaultIfEmpty(2).Max();
        scratch.Write(name, WavBytes.Of(RateHz, Synth.Render(RateHz, seconds, tones)));
    }

    private (int Key, int Velocity)[] Notes(params string[] flags) =>
    [
        .. Run(0, ["transcribe", "song.wav", "--notes", "-", .. flags]).Output.Trim().Split('\n').Skip(1)
            .Select(row => row.Split(','))
            .Select(cells => (int.Parse(cells[2], CultureInfo.InvariantCulture), int.Parse(cells[4], CultureInfo.InvariantCulture))),
    ];

    private ToolResult Run(int exitCode, params string[] arguments)
    {
        using var tool = new Tool(
            Tool.Rtpitch, arguments, scratch.Root,
            ("RTPITCH_PROFILES", scratch["profiles"]), ("RTPITCH_SETTINGS", scratch["saved/settings.json"]));
        var result = tool.Wait();
        Assert.True(result.ExitCode == exitCode, $"Exit code {result.ExitCode}: {result.Error}");
        return result;
    }
}
