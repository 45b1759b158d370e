using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RealtimePitch.Files;

/// <summary>Tells whether two paths are one file, through symbolic and hard links alike. .NET has no call for that.</summary>
internal static unsafe partial class FileIdentity
{
    private const int TypeMask = 0xF000;
    private const int RegularType = 0x8000;
    private const int FolderType = 0x4000;

    /// <summary>Equal for paths that reach the same file, or that would create the same one.</summary>
    public static string Of(string path)
    {
        path = Path.GetFullPath(path);
        if (Stat(path) is { } status)
        {
            return status.Id;
        }

        // Writing through a dangling link creates its target.
        path = Links.Follow(path) ?? path;
        string name = OperatingSystem.IsLinux() ? Path.GetFileName(path) : Path.GetFileName(path).ToUpperInvariant();
        return Path.GetDirectoryName(path) is { } folder ? $"{Of(folder)}/{name}" : path;
    }

    public static bool IsPipeOrDevice(string path) =>
        Stat(Path.GetFullPath(path))?.Type is not (null or RegularType or FolderType);

    /// <summary>Whether renaming one file over another would leave the owner as it is, and no hard link behind.</summary>
    public static bool CanReplace(string successor, string earlier) =>
        Stat(earlier) is not { } status || (status.Links == 1 && status.Owner == Stat(successor)?.Owner);

    private static Status? Stat(string path)
    {
        byte* record = stackalloc byte[256];
        try
        {
            if (OperatingSystem.IsLinux())
            {
                // struct statx, the same on every processor: links at 16, user and group at 20, mode at 28, inode at 32, device at 136.
                const int CurrentFolder = -100, BasicFields = 0x7FF;
                return LinuxStat(CurrentFolder, path, 0, BasicFields, record) == 0
                    ? new(*(ulong*)(record + 136), *(ulong*)(record + 32), *(ushort*)(record + 28) & TypeMask)
                    { Links = *(uint*)(record + 16), Owner = *(ulong*)(record + 20) }
                    : null;
            }

            if (OperatingSystem.IsMacOS())
            {
                // struct stat with 64-bit inodes: device at 0, mode at 4, links at 6, inode at 8, user and group at 16.
                bool intel = RuntimeInformation.ProcessArchitecture == Architecture.X64;
                return (intel ? IntelMacStat(path, record) : MacStat(path, record)) == 0
                    ? new(*(uint*)record, *(ulong*)(record + 8), *(ushort*)(record + 4) & TypeMask)
                    { Links = *(ushort*)(record + 6), Owner = *(ulong*)(record + 16) }
                    : null;
            }

            // BY_HANDLE_FILE_INFORMATION: volume at 28, links at 40, file index at 44.
            using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return WindowsStat(file, record) != 0
                ? new(*(uint*)(record + 28), *(ulong*)(record + 44), RegularType) { Links = *(uint*)(record + 40) }
                : null;
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException || FileErrors.Covers(error))
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int LinuxStat(int folder, string path, int flags, int mask, byte* record);

    [LibraryImport("libc", EntryPoint = "stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int MacStat(string path, byte* record);

    [LibraryImport("libc", EntryPoint = "stat$INODE64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int IntelMacStat(string path, byte* record);

    [LibraryImport("kernel32", EntryPoint = "GetFileInformationByHandle")]
    private static partial int WindowsStat(SafeFileHandle file, byte* record);

    private sealed record Status(ulong Device, ulong Inode, int Type)
    {
        public uint Links { get; init; }

        public ulong Owner { get; init; }

        public string Id => $"{Device}:{Inode}";
    }
}
