namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// The right to do a job that either of two threads may do. Nobody waits for it: a thread that finds it taken leaves the job to
/// the other. What one holder wrote, the next one sees.
/// </summary>
internal struct Baton(bool isHeld)
{
    private int held = isHeld ? 1 : 0;

    public bool TryTake() => Interlocked.Exchange(ref held, 1) == 0;

    public void Release() => Volatile.Write(ref held, 0);
}
