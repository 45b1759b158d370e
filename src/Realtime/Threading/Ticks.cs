using System.Diagnostics;

namespace RealtimePitch.Realtime.Threading;

/// <summary>The monotonic clock.</summary>
internal static class Ticks
{
    public static long Now => Stopwatch.GetTimestamp();

    public static long FromSeconds(double seconds) => (long)(seconds * Stopwatch.Frequency);

    public static double ToSeconds(long ticks) => (double)ticks / Stopwatch.Frequency;

    public static double SecondsSince(long ticks) => ToSeconds(Now - ticks);
}
