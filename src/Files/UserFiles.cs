namespace RealtimePitch.Files;

/// <summary>The files that the program keeps for its user.</summary>
public static class UserFiles
{
    private const int MaxBytes = 4 << 20;
    private const int LockPatienceMs = 60_000, LongestPauseMs = 500;

    /// <summary>Where an environment variable says, or else under that name in the user's own folder for the program.</summary>
    public static string Locate(string variable, string name) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } chosen
        ? chosen
        : Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "rtpitch",
            name);

    /// <summary>A file's bytes; none if it is not there.</summary>
    /// <exception cref="UsageException">It cannot be read, has over 4 MB, or is a pipe or a device, which might never end.</exception>
    public static byte[] Read(string path)
    {
        try
        {
            if (path == "/dev/null" || !Path.Exists(Links.Follow(path) ?? throw NotAFile()))
            {
                return [];
            }

            using var file = Directory.Exists(path)
                ? throw new IOException("it is a folder, not a file")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            byte[] bytes = file.Length <= MaxBytes ? new byte[file.Length] : throw new IOException("it may have at most 4 MB");
            return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw new UsageException($"{path}: {FileErrors.Cause(error)}");
        }
    }

    /// <summary>Gives a file new content. After a crash, a power cut or a full disk it has either that or the old, whole.</summary>
    /// <exception cref="IOException">The message names the file and the cause.</exception>
    public static void Replace(string path, Action<Stream> write) => InFolderOf(path, target =>
    {
        using var replacement = new Replacement(target);
        write(replacement.Stream);
        replacement.Commit();
    });

    /// <summary>
    /// Runs a reading and replacing of the file while no other does, in any process. Calls must not nest: a folder has one lock.
    /// </summary>
    /// <exception cref="IOException">The message names the file and the cause.</exception>
    public static void Locked(string path, Action change)
    {
        IDisposable? held = null;
        InFolderOf(path, target => held = WaitForLock(target));
        using (held)
        {
            change();
        }
    }

    private static IOException NotAFile() => new("it is a device or a pipe, not a file");

    private static void InFolderOf(string path, Action<string> write)
    {
        try
        {
            string target = Links.Follow(path) ?? throw NotAFile();
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            write(target);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw new IOException($"cannot write {path}: {FileErrors.Cause(error)}", error);
        }
    }

    /// <summary>Waits for as long as others keep finishing their saves, and asks ever less often, to leave them the processor.</summary>
    private static IDisposable? WaitForLock(string target)
    {
        IDisposable? held;
        (DateTime Written, long SeenMs) progress = default;
        for (int pauseMs = 2; !TryLock(target, out held); pauseMs = Math.Min(2 * pauseMs, LongestPauseMs))
        {
            var written = Directory.GetLastWriteTimeUtc(Path.GetDirectoryName(target)!);
            progress = written == progress.Written ? progress : (written, Environment.TickCount64);
            if (Environment.TickCount64 - progress.SeenMs > LockPatienceMs)
            {
                throw new IOException("another program has been saving there for a minute");
            }

            Thread.Sleep(Random.Shared.Next(pauseMs));
        }

        return held;
    }

    private static bool TryLock(string target, out IDisposable? held)
    {
        string folder = Path.GetDirectoryName(target)!;
        held = null;
        if (OperatingSystem.IsWindows())
        {
            const int SharingViolation = unchecked((int)0x80070020);
            try
            {
                held = File.Open(Path.Combine(folder, "rtpitch.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
                return true;
            }
            catch (IOException error) when (error.HResult == SharingViolation)
            {
                return false;
            }
        }

        var open = Folder.TryOpen(folder);
        if (open?.TryLock() == false)
        {
            open.Dispose();
            return false;
        }

        held = open;
        return true;
    }
}
