using System.Runtime.InteropServices;

namespace RealtimePitch.Files;

/// <summary>An open folder on Linux or macOS. .NET opens none.</summary>
internal sealed partial class Folder : IDisposable
{
    private nint folder;

    /// <summary>Null on Windows, and for a folder that may not be read.</summary>
    public static Folder? TryOpen(string path) =>
        !OperatingSystem.IsWindows() && OpenFolder(path) is not 0 and var folder ? new() { folder = folder } : null;

    /// <summary>Makes a rename in it survive a power cut, where the file system can.</summary>
    public void FlushToDisk() => _ = Sync(DescriptorOf(folder));

    /// <summary>False while another holds the lock, which ends with its holder. A file system without locks has no such other.</summary>
    public bool TryLock()
    {
        const int ExclusiveWithoutWaiting = 2 | 4;
        int wouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
        return Lock(DescriptorOf(folder), ExclusiveWithoutWaiting) == 0 || Marshal.GetLastPInvokeError() != wouldBlock;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref folder, 0) is not 0 and var open)
        {
            _ = CloseFolder(open);
        }
    }

    [LibraryImport("libc", EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenFolder(string path);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseFolder(nint folder);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DescriptorOf(nint folder);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Sync(int descriptor);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Lock(int descriptor, int operation);
}
