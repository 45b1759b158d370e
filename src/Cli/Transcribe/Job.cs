using RealtimePitch.Files;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Cli.Transcribe;

/// <summary>One recording and where its notes go.</summary>
internal sealed record Job(string Input, OutputPaths Outputs)
{
    /// <summary>A folder to create for the outputs, once the input has proved readable.</summary>
    public string? Folder { get; init; }

    /// <summary>Why the job cannot run, if that was plain when it was planned.</summary>
    public string? Refusal { get; init; }

    /// <summary>The input's size: a stand-in for how long the job will take.</summary>
    public long Bytes { get; } = File.Exists(Input) ? new FileInfo(Input).Length : 0;

    /// <summary>What it has to tell the user, which waits for its turn. Only the job's thread adds to it.</summary>
    public List<Action> Lines { get; } = [];

    /// <summary>Null until it has ended.</summary>
    public int? Outcome { get; set; }

    /// <summary>From 0 to 1. Written by the job's thread, read by any.</summary>
    public float Progress { get; set; }

    /// <summary>Adds an error to its lines, and returns the exit code.</summary>
    public int Report(Exception error)
    {
        Lines.Add(() => CommandRunner.Report(error));
        return error is UsageException ? ExitCode.Usage : ExitCode.Failure;
    }
}
