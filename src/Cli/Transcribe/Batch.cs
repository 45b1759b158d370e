namespace RealtimePitch.Cli.Transcribe;

/// <summary>Runs jobs on every core. One that fails is reported, and the rest go on.</summary>
internal sealed class Batch
{
    private readonly List<Job> longestFirst;
    private readonly Transcriber transcriber;
    private readonly ProgressBar progress;
    private readonly CancellationToken stop;
    private int taken;
    private int done;
    private volatile bool failedAtRunTime;
    private volatile bool refused;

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
            Messages.Info($"{batch.done} of {jobs.Count} recordings transcribed{when}.");
        }

        return batch.failedAtRunTime ? ExitCode.Failure : batch.refused ? ExitCode.Usage : ExitCode.Done;
    }

    private void Work()
    {
        while (!stop.IsCancellationRequested && Interlocked.Increment(ref taken) is var number && number <= longestFirst.Count)
        {
            var job = longestFirst[number - 1];
            switch (RunOne(job))
            {
                case ExitCode.Done:
                    Interlocked.Increment(ref done);
                    break;
                case ExitCode.Usage:
                    refused = true;
                    break;
                default:
                    failedAtRunTime = true;
                    break;
            }

            job.Progress = 1;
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
            return CommandRunner.Report(error);
        }
    }
}
