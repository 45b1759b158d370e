namespace RealtimePitch.Cli.Transcribe;

/// <summary>
/// One bar for a whole batch, on a terminal only, and only once the work has proved long. Any job's thread may update it.
/// </summary>
internal sealed class ProgressBar(List<Job> jobs)
{
    private const int FirstDrawMs = 500;
    private const int RedrawMs = 200;
    private const int Cells = 24;

    private readonly bool isTerminal = !Console.IsErrorRedirected;
    private readonly long startMs = Environment.TickCount64;
    private long nextDrawMs = FirstDrawMs;

    public void Update()
    {
        long elapsedMs = Environment.TickCount64 - startMs, dueMs = Volatile.Read(ref nextDrawMs);
        if (isTerminal && elapsedMs >= dueMs && Interlocked.CompareExchange(ref nextDrawMs, elapsedMs + RedrawMs, dueMs) == dueMs)
        {
            Messages.ShowStatus(Describe(elapsedMs));
        }
    }

    public void Hide()
    {
        if (nextDrawMs > FirstDrawMs)
        {
            Messages.ShowStatus("");
        }
    }

    private string Describe(long elapsedMs)
    {
        double doneBytes = 0, allBytes = 1;
        foreach (var job in jobs)
        {
            doneBytes += job.Bytes * (double)job.Progress;
            allBytes += job.Bytes;
        }

        double share = doneBytes / allBytes;
        if (share == 0)
        {
            return $"working for {elapsedMs / 1000} s";
        }

        long secondsLeft = (long)Math.Ceiling(elapsedMs / 1000.0 * (1 - share) / share);
        string bar = new string('#', (int)(share * Cells)).PadRight(Cells, '.');
        return $"[{bar}] {(int)(100 * share),3}%  {secondsLeft / 60}:{secondsLeft % 60:00} left";
    }
}
