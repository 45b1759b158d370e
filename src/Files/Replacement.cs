using RealtimePitch.Shared;

namespace RealtimePitch.Files;

/// <summary>
/// A file's new content, written beside it and renamed over it, so that a crash or a full disk leaves the earlier file whole.
/// Symbolic links are followed, and the permissions stay. Disposing before <see cref="Commit"/> leaves no trace.
/// </summary>
/// <remarks>
/// Where a rename would change more than the content (the file has hard links or another owner) or is not allowed, the finished
/// content is copied in instead, once room for it has been found.
/// </remarks>
internal sealed class Replacement : IDisposable
{
    private const int LongestHint = 50;

    private readonly string target;
    private readonly string? draftPath;

    /// <param name="target">From <see cref="Links.Follow"/>.</param>
    public Replacement(string target)
    {
        this.target = target;
        string name = Path.GetFileName(target) is { Length: <= LongestHint } hint ? hint : "rtpitch";
        string path = Path.Combine(Path.GetDirectoryName(target)!, $"{name}.{Random.Shared.Next():x8}.part");
        var draft = File.Exists(target) ? TryCreateTwin(path) : Create(path, null);
        (Stream, draftPath) = draft is null ? (new Spool(), null) : ((Stream)draft, path);
    }

    /// <summary>Not buffered.</summary>
    public Stream Stream { get; }

    /// <summary>For a live run: writing then makes no garbage.</summary>
    public void Reserve() => (Stream as Spool)?.Reserve();

    /// <summary>When it returns, the new content survives a power cut.</summary>
    public void Commit()
    {
        if (Stream is Spool spool)
        {
            CopyIn(spool.Rewind);
            return;
        }

        ((FileStream)Stream).Flush(flushToDisk: true);
        try
        {
            File.Move(draftPath!, target, overwrite: true);
            using var folder = Folder.TryOpen(Path.GetDirectoryName(target)!);
            folder?.FlushToDisk();
        }
        catch (Exception error) when (FileErrors.Covers(error) && File.Exists(target))
        {
            // It is mounted by itself, as in a container, or on Windows another program has it open.
            CopyIn(() =>
            {
                Stream.Position = 0;
                return Stream;
            });
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        try
        {
            if (File.Exists(draftPath))
            {
                File.Delete(draftPath);
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            // A disk that has failed or turned read-only has been reported by whoever wrote to it.
        }
    }

    private static FileStream Create(string path, UnixFileMode? mode)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read | FileShare.Delete,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = mode;
        }

        return new(path, options);
    }

    /// <summary>Null if no new file can stand in for the target.</summary>
    private FileStream? TryCreateTwin(string path)
    {
        // A file that may not be written may not be replaced either.
        OpenTarget().Dispose();
        FileStream? twin = null;
        try
        {
            twin = Create(path, OperatingSystem.IsWindows() ? null : UnixFileMode.UserRead | UnixFileMode.UserWrite);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(twin.SafeFileHandle, File.GetUnixFileMode(target));
            }

            if (FileIdentity.CanReplace(path, target))
            {
                return twin;
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            // The folder is not ours or is read-only, or its file system keeps no permissions.
        }

        if (twin is not null)
        {
            twin.Dispose();
            File.Delete(path);
        }

        return null;
    }

    private FileStream OpenTarget() => new(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private void CopyIn(Func<Stream> rewind)
    {
        using var file = OpenTarget();
        long earlierBytes = file.Seek(0, SeekOrigin.End);
        try
        {
            byte[] zeros = new byte[16_384];
            while (Stream.Length - file.Position is > 0 and var lacking)
            {
                file.Write(zeros, 0, (int)Math.Min(lacking, zeros.Length));
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            file.SetLength(earlierBytes);
            throw;
        }

        file.Position = 0;
        rewind().CopyTo(file);
        file.SetLength(Stream.Length);
        file.Flush(flushToDisk: true);
    }
}
