using System.Runtime.InteropServices;

namespace RealtimePitch.Shared;

/// <summary>Finds the system's libraries; on macOS, first those that a download carries.</summary>
internal static class NativeModule
{
    private static readonly string[] MacFolders =
        [AppContext.BaseDirectory, "", "/opt/homebrew/lib/", "/usr/local/lib/", "/opt/local/lib/"];

    /// <summary>The library's handle, or 0 if it is not installed in any of the given ABI versions.</summary>
    public static nint TryLoad(string name, params int[] versions)
    {
        var files = OperatingSystem.IsMacOS()
            ? MacFolders.SelectMany(folder => versions.Select(version => $"{folder}lib{name}.{version}.dylib"))
            : versions.Select(version => $"lib{name}.so.{version}");
        foreach (string file in files)
        {
            if (NativeLibrary.TryLoad(file, out nint handle))
            {
                return handle;
            }
        }

        return 0;
    }
}
