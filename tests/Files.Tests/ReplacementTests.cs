using System.Runtime.Versioning;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class ReplacementTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public ReplacementTests() => Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AFailedWriteLeavesTheEarlierFileAndNothingElse()
    {
        string path = scratch.Write("settings.json", "old");
        var error = Assert.Throws<IOException>(() => UserFiles.Replace(path, file =>
        {
            file.Write("new"u8);
            throw new IOException("No space left on device");
        }));

        Assert.Equal($"cannot write {path}: No space left on device", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    [Theory]
    [InlineData("new")]
    [InlineData("longer than the old")]
    public void LinksAndPermissionsStay(string content)
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        File.SetUnixFileMode(scratch.Write("dotfiles/settings.json", "the old"), Mode);

        // Its ".." is dotfiles, and not the folder that holds the link to it.
        Directory.CreateDirectory(scratch["dotfiles/rtpitch"]);
        Directory.CreateSymbolicLink(scratch["config"], scratch["dotfiles/rtpitch"]);
        File.CreateSymbolicLink(scratch["config/link"], "../settings.json");
        File.CreateSymbolicLink(scratch["dangling"], "made.json");
        Tool.Run("ln", scratch.Write("one", "the old"), scratch["two"]);

        foreach (string name in (string[])["config/link", "dangling", "one"])
        {
            UserFiles.Replace(scratch[name], file => file.Write(System.Text.Encoding.UTF8.GetBytes(content)));
        }

        Assert.All(["dotfiles/settings.json", "made.json", "two"], name => Assert.Equal(content, File.ReadAllText(scratch[name])));
        Assert.All(["config/link", "dangling"], name => Assert.NotNull(new FileInfo(scratch[name]).LinkTarget));
        Assert.Equal(Mode, File.GetUnixFileMode(scratch["dotfiles/settings.json"]));
        Assert.Empty(Directory.GetFiles(scratch.Root, "*.part", SearchOption.AllDirectories));
    }

    [Fact]
    public void EarlierOutputsStayUntilTheirSuccessorsAreFinished()
    {
        var paths = new OutputPaths
        {
            Midi = scratch.Write("a.mid", "old"),
            Notes = scratch.Write("notes.csv", "old"),
            Pitches = scratch.Write("pitches.csv", "old"),
            Sent = scratch["new.mid"],
        };
        using (var files = OutputFiles.Open(paths, Assert.Fail))
        {
            files.Consume(Performance.Events(Enumerable.Range(0, 60).Select(i => new PlayedNote(60, i, i + 0.9))));
        }

        Assert.Equal(["old", "old", "old"], Directory.GetFiles(scratch.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void EventsGoIntoTheFileThatAReaderHasOpen()
    {
        scratch.Write("e.jsonl", "old");
        using var reader = new StreamReader(File.Open(scratch["e.jsonl"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        using var files = OutputFiles.Open(new() { Events = scratch["e.jsonl"] }, Assert.Fail);
        files.Consume(Performance.Events(new PlayedNote(60, 1, 2)));
        Assert.StartsWith("{\"type\":\"on\"", reader.ReadLine());
    }

    [Fact]
    public void APipeIsWrittenToAndNotReplaced()
    {
        Tool.Run("mkfifo", scratch["pipe"]);
        using var reader = new Tool("head", ["-c", "4", scratch["pipe"]]);
        using (var files = OutputFiles.Open(new() { Midi = scratch["pipe"] }, Assert.Fail))
        {
            files.Finish();
        }

        Assert.Equal("MThd\n", reader.Wait().Output);
        Tool.Run("test", "-p", scratch["pipe"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("no such folder")]
    public void ASpoolGivesItsBytesBackWithOrWithoutATemporaryFolder(string folder)
    {
        byte[] bytes = new byte[300_000];
        new Random(1).NextBytes(bytes);
        using var spool = new Spool(scratch[folder]);
        Array.ForEach([.. bytes.Chunk(999)], chunk => spool.Write(chunk));

        Assert.Empty(Directory.GetFiles(scratch.Root));
        for (int pass = 0; pass < 2; pass++)
        {
            using var copy = new MemoryStream();
            spool.Rewind().CopyTo(copy);
            Assert.Equal(bytes, copy.ToArray());
        }
    }
}
