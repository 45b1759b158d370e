using System.Globalization;

namespace RealtimePitch.Cli.Tests.Transcribe;

/// <summary>Runs the real program in a folder of its own.</summary>
public abstract class TranscribeTest : IDisposable
{
    protected const int RateHz = 16_000;

    protected static int[] Keys { get; } = [57, 64, 69];

    protected static float[] Melody { get; } =
        Synth.Render(RateHz, 2.6, Keys.Select((key, i) => new Tone(key, 0.2 + 0.8 * i, 0.5)));

    protected static byte[] Take { get; } = WavBytes.Of(RateHz, Melody);

    private protected ScratchFolder Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string[] Files(string pattern) =>
        [.. Directory.GetFiles(Scratch.Root, pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Scratch.Root, path).Replace('\\', '/')).Order(StringComparer.Ordinal)];

    protected double[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(Scratch[file]).Select(line => line.Split(','))];
        return [.. rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
    }

    private protected Tool Start(string arguments, params (string, string)[] environment) =>
        new(Tool.Rtpitch, $"transcribe {arguments}".TrimEnd().Split(' '), Scratch.Root, environment);

    private protected ToolResult Transcribe(string arguments, int exitCode = 0, params (string, string)[] environment)
    {
        using var tool = Start(arguments, environment);
        var result = tool.Wait();
        Assert.True(result.ExitCode == exitCode, $"Exit code {result.ExitCode}: {result.Error}");
        return result;
    }
}
