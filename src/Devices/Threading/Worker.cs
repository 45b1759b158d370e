using System.Runtime.InteropServices;
using RealtimePitch.Devices.Windows;

namespace RealtimePitch.Devices.Threading;

/// <summary>SCHED_FIFO priorities, none above a default JACK client's 5: the audio must always be able to interrupt us.</summary>
public enum RealTimeRank
{
    Analysis = 3,
    Sender = 4,
    Capture = 5,
}

/// <summary>Starts the pipeline's threads. All are background threads, so that none stuck in a driver can hold up the exit.</summary>
public static partial class Worker
{
    private const int FirstInFirstOut = 1;

    public static Thread Start(string name, ThreadStart body)
    {
        var thread = new Thread(body) { Name = name, IsBackground = true };
        thread.Start();
        return thread;
    }

    /// <summary>Asks for real-time scheduling for the calling thread. Where there is none, it gets the highest ordinary one.</summary>
    public static bool TryBecomeRealTime(RealTimeRank rank)
    {
        if (OperatingSystem.IsLinux())
        {
            return SetScheduler(0, FirstInFirstOut, (int)rank) == 0;
        }

        if (OperatingSystem.IsMacOS() && MacTiming.TryConstrainTime())
        {
            return true;
        }

        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        return OperatingSystem.IsWindows() && WindowsTiming.TryBecomeProAudio();
    }

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);
}
