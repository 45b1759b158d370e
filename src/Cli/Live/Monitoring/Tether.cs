using System.Diagnostics;
using System.Runtime.InteropServices;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// Has the system end the monitor when the player dies. A healthy monitor ends by itself, when its pipe closes; this is for a frozen one.
/// </summary>
internal static unsafe partial class Tether
{
    // Never closed: the system does that when the player ends, and ends the job's processes with it.
    private static readonly nint Job = OperatingSystem.IsWindows() ? CreateKillingJob() : 0;

    /// <summary>The player, for each monitor that it starts.</summary>
    public static void Hold(Process monitor) => _ = Job != 0 && AssignProcessToJobObject(Job, monitor.Handle) != 0;

    /// <summary>The monitor, on its main thread.</summary>
    public static void Follow()
    {
        const int setParentDeathSignal = 1, sigkill = 9;
        if (OperatingSystem.IsLinux())
        {
            // It comes when the thread that started us ends.
            _ = ControlProcess(setParentDeathSignal, sigkill, 0, 0, 0);
        }

        if (!OperatingSystem.IsWindows())
        {
            // A group of its own gets no Ctrl-C from the terminal, and gets SIGHUP if it is orphaned while stopped.
            _ = SetProcessGroup(0, 0);
        }
    }

    private static nint CreateKillingJob()
    {
        // JOBOBJECT_EXTENDED_LIMIT_INFORMATION, as 64-bit Windows lays it out.
        const int extendedLimits = 9, limitsBytes = 144, flagsIndex = 4, killOnJobClose = 0x2000;
        int* limits = stackalloc int[limitsBytes / sizeof(int)];
        limits[flagsIndex] = killOnJobClose;
        nint job = CreateJobObject(0, 0);
        return job != 0 && SetInformationJobObject(job, extendedLimits, limits, limitsBytes) != 0 ? job : 0;
    }

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int ControlProcess(int option, nint second, nint third, nint fourth, nint fifth);

    [LibraryImport("libc", EntryPoint = "setpgid")]
    private static partial int SetProcessGroup(int process, int group);

    [LibraryImport("kernel32", EntryPoint = "CreateJobObjectW")]
    private static partial nint CreateJobObject(nint attributes, nint name);

    [LibraryImport("kernel32")]
    private static partial int SetInformationJobObject(nint job, int informationClass, int* information, int bytes);

    [LibraryImport("kernel32")]
    private static partial int AssignProcessToJobObject(nint job, nint process);
}
