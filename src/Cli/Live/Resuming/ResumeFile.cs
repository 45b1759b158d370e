using RealtimePitch.Cli.Options;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live.Resuming;

/// <summary>Where the last run is kept. No fault in it keeps a run from starting, or a launcher would never work again.</summary>
internal sealed class ResumeFile
{
    /// <summary>Reads it. What cannot be used is mentioned, and left out.</summary>
    public ResumeFile()
    {
        try
        {
            Last = WithKnownInstruments(Read());
        }
        catch (Exception error) when (error is UsageException or IOException)
        {
            Messages.Error($"starting afresh, and not remembering this run: {error.Message}");
            IsWritable = false;
        }
    }

    public string Path { get; } = UserFiles.Locate("RTPITCH_RESUME", "resume.json");

    public LastRun Last { get; } = new();

    /// <summary>False if writing would lose what could not be read.</summary>
    public bool IsWritable { get; } = true;

    /// <exception cref="IOException">The former content is still there.</exception>
    public void Write(LastRun run) => UserFiles.Replace(Path, run.Write);

    private static LastRun WithKnownInstruments(LastRun last)
    {
        try
        {
            return last with { Settings = last.Settings is { } settings ? LineUp.Resolve(settings) : null };
        }
        catch (UsageException error)
        {
            Messages.Error($"going on without the last run's instruments: {error.Message}");
            return last with { Settings = last.Settings!.With("instruments", "") };
        }
    }

    private LastRun Read()
    {
        byte[] bytes = UserFiles.Read(Path);
        try
        {
            return JsonText.Clean(bytes) is [_, ..] json ? LastRun.Parse(json) : new();
        }
        catch (FormatException error)
        {
            string copy = $"{Path}.unread";
            UserFiles.Replace(copy, file => file.Write(bytes));
            Messages.Error($"starting afresh: {Path}: {error.Message}; it is kept as {copy}");
            return new();
        }
    }
}
