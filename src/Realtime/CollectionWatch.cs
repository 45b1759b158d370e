namespace RealtimePitch.Realtime;

/// <summary>The longest garbage-collection pause, which the runtime does not keep. Two between the same polls count as one.</summary>
internal sealed class CollectionWatch
{
    private TimeSpan? total;

    public double LongestMs { get; private set; }

    /// <summary>What happened before the first poll does not count.</summary>
    public void Poll()
    {
        var now = GC.GetTotalPauseDuration();
        LongestMs = Math.Max(LongestMs, (now - (total ?? now)).TotalMilliseconds);
        total = now;
    }
}
