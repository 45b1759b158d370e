using System.Runtime.InteropServices;

namespace RealtimePitch.Files;

/// <summary>Follows symbolic links as the system does. .NET takes a link's ".." by its letters, wrongly inside a linked folder.</summary>
internal static unsafe partial class Links
{
    private const int MaxLinks = 40;

    /// <summary>
    /// The full path of the file that writing would reach or create. Null for what has no name of its own to be replaced
    /// under: a pipe, a device, or an open file such as /dev/stdout.
    /// </summary>
    public static string? Follow(string path)
    {
        path = Path.GetFullPath(path);
        if (FileIdentity.IsPipeOrDevice(path) || path.StartsWith(@"\\.\", StringComparison.Ordinal))
        {
            return null;
        }

        for (int link = 0; link < MaxLinks; link++)
        {
            string folder = Real(Path.GetDirectoryName(path) ?? path);
            if (folder is "/dev/fd" || folder.StartsWith("/proc/", StringComparison.Ordinal))
            {
                return null;
            }

            path = Path.Combine(folder, Path.GetFileName(path));
            if (new FileInfo(path).LinkTarget is not { } next)
            {
                return path;
            }

            path = Path.Combine(folder, next);
        }

        throw new IOException("its symbolic links lead in a circle");
    }

    private static string Real(string folder)
    {
        byte* resolved = stackalloc byte[4096];
        return !OperatingSystem.IsWindows() && RealPath(folder, resolved) != null
            ? Marshal.PtrToStringUTF8((nint)resolved)!
            : Path.GetFullPath(folder);
    }

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial byte* RealPath(string path, byte* resolved);
}
