using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimePitch.Devices.Threading;

/// <summary>Real-time scheduling on macOS, where the native build ignores <see cref="Thread.Priority"/>. See thread_policy.h.</summary>
[SupportedOSPlatform("macos")]
internal static unsafe partial class MacTiming
{
    private const string Library = "/usr/lib/libSystem.dylib";
    private const int TimeConstraintPolicy = 2;

    // A hop's work takes well under this, and must be done before the next hop.
    private const long ComputationNs = 4_000_000;
    private const long ConstraintNs = 8_000_000;

    /// <summary>For the calling thread.</summary>
    public static bool TryConstrainTime()
    {
        // The kernel's ticks are nanoseconds only on Intel's processors.
        uint* nsPerTick = stackalloc uint[2];
        if (ReadTimeBase(nsPerTick) != 0)
        {
            return false;
        }

        uint InTicks(long ns) => (uint)(ns * nsPerTick[1] / nsPerTick[0]);

        // No period, since it is the driver that wakes us; and it may be preempted.
        uint* policy = stackalloc uint[] { 0, InTicks(ComputationNs), InTicks(ConstraintNs), 1 };
        return SetPolicy(MachThreadOf(CurrentThread()), TimeConstraintPolicy, policy, count: 4) == 0;
    }

    [LibraryImport(Library, EntryPoint = "mach_timebase_info")]
    private static partial int ReadTimeBase(uint* numeratorAndDenominator);

    [LibraryImport(Library, EntryPoint = "pthread_self")]
    private static partial nint CurrentThread();

    [LibraryImport(Library, EntryPoint = "pthread_mach_thread_np")]
    private static partial uint MachThreadOf(nint thread);

    [LibraryImport(Library, EntryPoint = "thread_policy_set")]
    private static partial int SetPolicy(uint thread, int flavour, uint* policy, uint count);
}
