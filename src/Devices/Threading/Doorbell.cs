using System.Runtime.InteropServices;

namespace RealtimePitch.Devices.Threading;

/// <summary>
/// Wakes one waiting thread from a real-time one. The runtime's events take a mutex on Unix, so the system's lock-free
/// semaphores are used there. A wait may end early: the waiter must look for work itself.
/// </summary>
public sealed unsafe partial class Doorbell
{
    private const string MacSystem = "/usr/lib/libSystem.dylib";
    private const int MonotonicClock = 1;

    // glibc has had it since 2.30. Without it, as on musl, a wait is upset when the time of day is set back.
    private static readonly bool HasClockWait = OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "sem_clockwait", out _);

    // The collector owns the memory of the sem_t, so a late ring from a thread that was given up on is harmless.
    private readonly long[] posixSemaphore = GC.AllocateArray<long>(8, pinned: true);
    private readonly nint dispatchSemaphore = OperatingSystem.IsMacOS() ? CreateDispatchSemaphore(0) : 0;
    private readonly AutoResetEvent? kernelEvent = OperatingSystem.IsLinux() || OperatingSystem.IsMacOS() ? null : new(false);
    private int isRung;

    public Doorbell()
    {
        if (OperatingSystem.IsLinux())
        {
            _ = Initialise(ref posixSemaphore[0], 0, 0);
        }

        // Binding a native function allocates, so each is called once here.
        Ring();
        Wait(1);
    }

    public void Ring()
    {
        if (Interlocked.Exchange(ref isRung, 1) == 1)
        {
            return;
        }

        if (OperatingSystem.IsLinux())
        {
            _ = Post(ref posixSemaphore[0]);
        }
        else if (OperatingSystem.IsMacOS())
        {
            _ = SignalDispatchSemaphore(dispatchSemaphore);
        }
        else
        {
            kernelEvent!.Set();
        }
    }

    public void Wait(int timeoutMs) => Wait(TimeSpan.FromMilliseconds(timeoutMs));

    /// <summary>Waits no longer than until that reading of <see cref="Ticks"/>.</summary>
    public void WaitUntil(long ticks) => Wait(TimeSpan.FromSeconds(Math.Max(0, -Ticks.SecondsSince(ticks))));

    private void Wait(TimeSpan timeout)
    {
        if (OperatingSystem.IsLinux())
        {
            nint* deadline = stackalloc nint[2];
            _ = ReadClock(HasClockWait ? MonotonicClock : 0, deadline);
            var (seconds, nanoseconds) = Math.DivRem(deadline[1] + (timeout.Ticks * 100), 1_000_000_000);
            (deadline[0], deadline[1]) = (deadline[0] + (nint)seconds, (nint)nanoseconds);
            _ = HasClockWait ? ClockWait(ref posixSemaphore[0], MonotonicClock, deadline) : TimedWait(ref posixSemaphore[0], deadline);
        }
        else if (OperatingSystem.IsMacOS())
        {
            _ = WaitForDispatchSemaphore(dispatchSemaphore, DispatchTime(0, timeout.Ticks * 100));
        }
        else
        {
            kernelEvent!.WaitOne(timeout);
        }

        // A full fence: work published before a ring that found the flag set is seen by the caller's next look.
        Interlocked.Exchange(ref isRung, 0);
    }

    [LibraryImport("libc", EntryPoint = "sem_init")]
    private static partial int Initialise(ref long semaphore, int isShared, uint value);

    [LibraryImport("libc", EntryPoint = "sem_post")]
    private static partial int Post(ref long semaphore);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int ReadClock(int clock, nint* time);

    [LibraryImport("libc", EntryPoint = "sem_clockwait")]
    private static partial int ClockWait(ref long semaphore, int clock, nint* deadline);

    [LibraryImport("libc", EntryPoint = "sem_timedwait")]
    private static partial int TimedWait(ref long semaphore, nint* deadline);

    [LibraryImport(MacSystem, EntryPoint = "dispatch_semaphore_create")]
    private static partial nint CreateDispatchSemaphore(nint value);

    [LibraryImport(MacSystem, EntryPoint = "dispatch_semaphore_signal")]
    private static partial nint SignalDispatchSemaphore(nint semaphore);

    [LibraryImport(MacSystem, EntryPoint = "dispatch_semaphore_wait")]
    private static partial nint WaitForDispatchSemaphore(nint semaphore, ulong deadline);

    [LibraryImport(MacSystem, EntryPoint = "dispatch_time")]
    private static partial ulong DispatchTime(ulong from, long nanoseconds);
}
