namespace RealtimePitch.Cli.Tests.Transcribe;

public sealed class FullDiskTests : TranscribeTest
{
    [Fact]
    public void EveryEarlierOutputOutlastsAFullDisk()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs a limit on the size of files");
        string[] outputs = ["output", "notes", "pitches", "events", "sent", "plot", "stats"];
        Scratch.Write("take.wav", Take);
        Array.ForEach(outputs, name => Scratch.Write(name, "old"));
        Tool.Run("ln", Scratch["plot"], Scratch["link"]);

        // No file may grow, and the runtime must not map its code through one.
        string flags = string.Join(' ', outputs.Select(name => $"--{name} {name}"));
        string call = $"trap '' XFSZ; ulimit -f 0; exec \"$0\" transcribe take.wav {flags}";
        using var tool = new Tool("sh", ["-c", call, Tool.Rtpitch], Scratch.Root, ("DOTNET_EnableWriteXorExecute", "0"));
        var result = tool.Wait();

        Assert.Equal(1, result.ExitCode);
        Assert.All(outputs, name => Assert.Equal("old", File.ReadAllText(Scratch[name])));
        Assert.Equal(outputs.Length, result.ErrorLines.Count(line => line.EndsWith("the earlier file is kept", StringComparison.Ordinal)));
        Assert.Empty(Files("*.part"));
    }
}
