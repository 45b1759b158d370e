namespace RealtimePitch.Files.Outputs;

/// <summary>When an output's bytes are written.</summary>
internal enum Timing
{
    /// <summary>When the music is over.</summary>
    AtEnd,

    /// <summary>Along the way.</summary>
    Gradually,

    /// <summary>Along the way, for another program that follows the file by its name.</summary>
    Followed,
}

/// <summary>
/// An output's destination. An earlier file stays whole until <see cref="Commit"/>, unless it is <see cref="Timing.Followed"/>.
/// With no earlier file to spare, what is written along the way goes straight in, and so outlasts a crash.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly Timing timing;

    /// <summary>Null for a pipe, a device or standard output.</summary>
    private readonly string? target;
    private readonly bool isNew;
    private Stream? inPlace;
    private Replacement? replacement;
    private bool hasBegun;
    private bool isSparing;

    /// <summary>Finds out that the file can be written, and changes nothing that <see cref="Dispose"/> would not undo.</summary>
    /// <exception cref="UsageException">It cannot.</exception>
    public OutputFile(string path, Timing timing)
    {
        (Path, this.timing) = (path, timing);
        Stream = new WriteBuffer(() => inPlace ?? (replacement ??= new(target!)).Stream);
        try
        {
            target = path == OutputPaths.StandardOutput ? null
                : Directory.Exists(path) ? throw new IOException("it is a folder")
                : Links.Follow(path);
            isNew = target is not null && !File.Exists(target);
            inPlace = path == OutputPaths.StandardOutput
                ? Console.OpenStandardOutput()
                : new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw new UsageException(Failure(error));
        }
    }

    public string Path { get; }

    /// <summary>Writing may begin early, but only a header: it is buffered until <see cref="Begin"/>.</summary>
    public Stream Stream { get; }

    public string Failure(Exception error) =>
        $"cannot write {Path}: {FileErrors.Cause(error)}{(isSparing ? "; the earlier file is kept" : "")}";

    /// <summary>Once every output has been opened.</summary>
    public void Begin()
    {
        hasBegun = true;
        isSparing = target is not null && inPlace!.CanSeek && inPlace.Length > 0;
        if (target is null || timing == Timing.Followed || (timing == Timing.Gradually && !isSparing))
        {
            Empty();
            return;
        }

        CloseInPlace();
        replacement = timing == Timing.Gradually ? new(target) : null;
    }

    /// <summary>For a live run: writing then makes no garbage.</summary>
    public void Reserve() => replacement?.Reserve();

    public void Commit()
    {
        Stream.Flush();
        replacement?.Commit();
    }

    /// <summary>After a failure: frees the room that the unfinished content takes, which the other files may need.</summary>
    public void GiveUp() => replacement?.Dispose();

    public void Dispose()
    {
        GiveUp();
        if (!hasBegun)
        {
            CloseInPlace();
        }

        inPlace?.Dispose();
    }

    private void Empty()
    {
        if (isSparing)
        {
            // On a disk that is full already, it is not given up for nothing.
            using var trial = new Replacement(target!);
            trial.Stream.Write(new byte[4096]);
        }

        isSparing = false;
        if (inPlace!.CanSeek && inPlace.Length > 0)
        {
            inPlace.SetLength(0);
        }
    }

    /// <summary>Removes the file too, if it was made only by opening it.</summary>
    private void CloseInPlace()
    {
        inPlace?.Dispose();
        inPlace = null;
        if (isNew)
        {
            File.Delete(target!);
        }
    }
}
