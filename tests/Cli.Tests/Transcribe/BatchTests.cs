using System.Text.Json;

namespace RealtimePitch.Cli.Tests.Transcribe;

public class BatchTests : TranscribeTest
{
    [Fact]
    public void AFolderIsMirroredAndABadFileDoesNotStopTheRest()
    {
        Array.ForEach(["in/a.wav", "in/день 2/B.WAV", "in/no extension"], name => Scratch.Write(name, Take));
        Array.ForEach(["in/broken.wav", "in/._a.wav", "in/notes.txt"], name => Scratch.Write(name, "not audio"));

        var result = Transcribe("in --out-dir out --csv --stats s.json", 2);

        Assert.Equal(["out/a.mid", "out/no extension.mid", "out/день 2/B.mid"], Files("*.mid"));
        Assert.Equal(6, Files("*.csv").Length);
        Assert.Equal(File.ReadAllBytes(Scratch["out/a.mid"]), File.ReadAllBytes(Scratch["out/день 2/B.mid"]));
        Assert.Equal(Keys, Column("out/a.notes.csv", "key").Select(key => (int)key));
        string error = Assert.Single(result.ErrorLines, line => line.StartsWith("rtpitch:", StringComparison.Ordinal));
        Assert.Contains("broken.wav: it is not an audio file", error);
        Assert.Equal("3 of 4 recordings transcribed.", result.ErrorLines[^1]);
        Assert.Equal(3, JsonElement.Parse(File.ReadAllText(Scratch["s.json"])).GetProperty("files").GetInt32());
    }

    [Fact]
    public void ManyCoresGiveTheFilesAndTheMessagesOfOne()
    {
        // The largest starts first and ends last.
        Scratch.Write("in/long.wav", WavBytes.Of(RateHz, [.. Enumerable.Repeat(Melody, 6).SelectMany(melody => melody)]));
        Scratch.Write("in/short.wav", Take);
        Scratch.Write("in/broken.wav", "not audio");
        (string, string[]) Run(string cores) => (
            Transcribe("in --out-dir out --csv --force", 2, ("DOTNET_PROCESSOR_COUNT", cores)).Error,
            [.. Files("*.mid").Concat(Files("*.csv")).Select(name => Convert.ToBase64String(File.ReadAllBytes(Scratch[name])))]);

        var (one, many) = (Run("1"), Run("3"));

        Assert.Equal(one.Item1, many.Item1);
        Assert.Equal(6, one.Item2.Length);
        Assert.Equal(one.Item2, many.Item2);
    }

    [Fact]
    public void RecordingsOfOneNameGetAFileEach()
    {
        Scratch.Write("x/take.wav", Take);
        Scratch.Write("y/take.wav", WavBytes.Of(RateHz, Synth.Render(RateHz, 1, new Tone(60, 0.2, 0.5))));
        Scratch.Write("y/take-2.wav", Take);

        Transcribe("x/take.wav y/take.wav y/take-2.wav ./x/take.wav");

        Assert.Equal(["take-2.mid", "take-3.mid", "take.mid"], Files("*.mid"));
        Assert.Equal(60, Assert.Single(Mido.Read(Scratch["take-3.mid"])).Key);
    }

    [Fact]
    public void AnExistingOutputHoldsUpOnlyItsOwnRecording()
    {
        Array.ForEach(["a.wav", "b.wav"], name => Scratch.Write(name, Take));
        Scratch.Write("a.mid", "old");

        Transcribe(".", 2);

        Assert.Equal("old", File.ReadAllText(Scratch["a.mid"]));
        Assert.Equal(Keys, Mido.Read(Scratch["b.mid"]).Select(note => note.Key));
    }

    [Fact]
    public void ALinkBackToTheFolderIsNotFollowed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows");
        Scratch.Write("in/a.wav", Take);
        Directory.CreateSymbolicLink(Scratch["in/again"], Scratch["in"]);
        Assert.Single(Transcribe("in --out-dir out").ErrorLines);
    }

    [Fact]
    public void ARecordingThatIsALinkToAnotherGetsItsOwnFile()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows");
        Tool.Run("ln", Scratch.Write("in/a.wav", Take), Scratch["in/hard.wav"]);
        File.CreateSymbolicLink(Scratch["in/soft.wav"], "a.wav");
        Transcribe("in in/a.wav --out-dir out");
        Assert.Equal(["out/a.mid", "out/hard.mid", "out/soft.mid"], Files("*.mid"));
    }

    [Fact]
    public void AFolderWithoutRecordingsIsRefused() => Assert.Contains("no readable audio files", Transcribe(".", 2).Error);

    [Fact]
    public void FilesAreWorkedOnSideBySideUnderAProgressBarUntilCtrlC()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs util-linux's script for a terminal");
        foreach (string name in (string[])["a.wav", "b.wav", "c.wav"])
        {
            using var file = File.OpenWrite(Scratch.Write(name, Take));
            file.SetLength(36_000L * RateHz * 2);
        }

        string[] arguments = ["-qec", "exec \"$RTPITCH\" transcribe . --csv", "/dev/null"];
        using var terminal =
            new Tool("script", arguments, Scratch.Root, ("RTPITCH", Tool.Rtpitch), ("DOTNET_PROCESSOR_COUNT", "2"));
        terminal.WaitUntil(() => Files("*.notes.csv").Length == 2 && terminal.OutputSoFar.Contains(" left"));
        terminal.Input.Write([3]);
        terminal.Input.Flush();

        Assert.Equal(0, terminal.Wait().ExitCode);
        Assert.Contains("2 of 3 recordings transcribed before the stop", terminal.OutputSoFar);
        Assert.Equal(2, Files("*.mid").Length);
        Assert.All(Files("*.mid"), name => Assert.StartsWith("MThd", File.ReadAllText(Scratch[name])));
    }
}
