namespace RealtimePitch.Cli.Transcribe;

/// <summary>Runs jobs on every core, with their messages in the order that one core gives. One that fails holds up no other.</summary>
internal sealed class Batch
{
    private readonly List<Job> longestFirst;
    private readonly Transcriber transcriber;
    private readonly ProgressBar progress;
    private readonly CancellationToken stop;
    private readonly Lock telling = new();
    private int taken;
    private int told;

    private Batch(List<Job> jobs, Transcriber transcriber, CancellationToken stop)
    {
        // With the long ones first, no core is left alone with a long file at the end.
        longestFirst = [.. jobs];
        longestFirst.Sort((a, b) => a.Bytes != b.Bytes ? b.Bytes.CompareTo(a.Bytes) : string.CompareOrdinal(a.Input, b.Input));
        this.transcriber = transcriber;
        this.stop = stop;
        progress = new ProgressBar(jobs);
    }

    /// <summary>Returns the exit code: a failure at run time outranks an unreadable input.</summary>
    public static int Run(List<Job> jobs, Transcriber transcriber, CancellationToken stop)
    {
        var batch = new Batch(jobs, transcriber, stop);
        var workers = new Thread[Math.Min(jobs.Count, Environment.ProcessorCount) - 1];
        for (int i = 0; i < workers.Length; i++)
        {
            workers[i] = new Thread(batch.Work) { Name = "transcribe" };
            workers[i].Start();
        }

        batch.Work();
        Array.ForEach(workers, worker => worker.Join());
        batch.progress.Hide();
        if (jobs.Count > 1)
        {
            string when = stop.IsCancellationRequested ? " before the stop" : "";
            Messages.Info($"{jobs.Count(job => job.Outcome == ExitCode.Done)} of {jobs.Count} recordings transcribed{when}.");
        }

        return jobs.Exists(job => job.Outcome == ExitCode.Failure) ? ExitCode.Failure
            : jobs.Exists(job => job.Outcome == ExitCode.Usage) ? ExitCode.Usage
            : ExitCode.Done;
    }

    private void Work()
    {
        while (!stop.IsCancellationRequested && Interlocked.Increment(ref taken) is var number && number <= longestFirst.Count)
        {
            var job = longestFirst[number - 1];
            int outcome = RunOne(job);
            lock (telling)
            {
                (job.Outcome, job.Progress) = (outcome, 1);
                for (; told < longestFirst.Count && longestFirst[told].Outcome is not null; told++)
                {
                    longestFirst[told].Lines.ForEach(tell => tell());
                }
            }
        }
    }

    private int RunOne(Job job)
    {
        try
        {
            return transcriber.Run(job, progress);
        }
        catch (Exception error)
        {
            return job.Report(error);
        }
    }
}
