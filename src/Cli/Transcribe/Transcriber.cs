using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Decoding;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi;

namespace RealtimePitch.Cli.Transcribe;

/// <summary>Takes one recording through an engine of its own to its files. Several threads may share a transcriber.</summary>
internal sealed class Transcriber(Settings settings, int[]? channels, BatchStats? stats, CancellationToken stop)
{
    private const int BlockSamples = 4096;
    private const long MaxGarbageBytes = 4 << 20;

    private long collectedAtBytes;

    /// <summary>
    /// Returns the exit code. However the reading ends, the files are finished with the notes heard until then.
    /// </summary>
    /// <exception cref="UsageException">The job was refused, and no file was touched.</exception>
    public int Run(Job job, ProgressBar progress)
    {
        if (job.Refusal is { } refusal)
        {
            throw new UsageException(refusal);
        }

        using var audio = AudioFile.Open(job.Input, channels);
        var block = new float[BlockSamples];
        int count = audio.Read(block);
        var engine = new PitchEngine { ReportsUnsent = true, ReadsOwnHarmonics = job.Outputs.Report is not null };
        engine.Prepare(audio.SampleRateHz, BlockSamples, settings.Engine);

        CreateFolder(job.Folder);
        using var outputs = OutputFiles.Open(job.Outputs, text => job.Lines.Add(() => Messages.Error(text)), Path.GetFileName(job.Input));
        var advice = new TuningAdvice(settings.Engine, text => Say($"{job.Input}: {text}"), isLive: false);
        var port = outputs.Sent is { } sent ? new PortStandIn(sent, MidiLayout.For(settings.Values)) : null;
        var feeder = new HopFeeder(engine, audio.SampleRateHz, stats, port);
        Action<ReadOnlySpan<NoteEvent>> deliver = events =>
        {
            outputs.Consume(events);
            advice.Consume(events);
            port?.Send(events);
        };
        int code = ExitCode.Done;
        try
        {
            for (; count > 0; count = stop.IsCancellationRequested || outputs.AllFailed ? 0 : audio.Read(block))
            {
                feeder.Process(block.AsSpan(0, count), deliver);
                job.Progress = (float)Math.Min(1, audio.PositionSeconds / audio.Seconds ?? 0);
                progress.Update();
                KeepMemoryFlat();
            }
        }
        catch (UsageException damage)
        {
            code = job.Report(damage);
        }

        deliver(engine.Flush());
        port?.Close();
        outputs.Finish();
        outputs.FinishSent();
        stats?.AddFile(audio.PositionSeconds, outputs.NoteCount, feeder.AllocatedBytes);
        if (outputs.Failed)
        {
            return ExitCode.Failure;
        }

        Say(Summary(job, outputs, audio.PositionSeconds));
        advice.Finish();
        return code;

        void Say(string text) => job.Lines.Add(() => Messages.Info(text));
    }

    private static void CreateFolder(string? folder)
    {
        try
        {
            if (folder is not null)
            {
                Directory.CreateDirectory(folder);
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw new UsageException($"cannot create the folder {folder}: {FileErrors.Cause(error)}");
        }
    }

    /// <summary>
    /// Left alone, garbage piles up to the budget in the project file. A smaller one for the whole program would suit
    /// files, but would bring pauses into live runs.
    /// </summary>
    private void KeepMemoryFlat()
    {
        if (GC.GetTotalAllocatedBytes() is var allocated && allocated - collectedAtBytes > MaxGarbageBytes)
        {
            collectedAtBytes = allocated;
            GC.Collect(0);
        }
    }

    private string Summary(Job job, OutputFiles outputs, double seconds)
    {
        var (notes, midi) = (outputs.NoteCount, outputs.MidiSummary is { } summary ? $" ({summary})" : "");
        string written = string.Join(", ", job.Outputs.All.Where(path => path != OutputPaths.StandardOutput));
        return $"{job.Input}: {notes} {(notes == 1 ? "note" : "notes")} in {(stop.IsCancellationRequested ? "the first " : "")}" +
            FormattableString.Invariant($"{seconds:F1} s{(written.Length > 0 ? " -> " : "")}{written}{midi}");
    }
}
