using System.Text.Json;
using RealtimePitch.Dsp;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// All the files of one run as one consumer. A file that fails, as on a full disk, is reported once; the rest go on.
/// </summary>
public sealed class OutputFiles : INoteConsumer, IDisposable
{
    private readonly List<Output> outputs = [];
    private readonly OutputPaths paths;
    private readonly Action<string> reportError;
    private readonly Output? stats, sent;

    private OutputFiles(OutputPaths paths, Action<string> reportError, string title)
    {
        (this.paths, this.reportError) = (paths, reportError);
        try
        {
            Add(paths.Midi, stream => new MidiOutput(stream, paths.MidiOptions), Timing.AtEnd);
            Add(paths.Notes, stream => new NotesCsv(stream, paths.MidiOptions));
            Add(paths.Pitches, stream => new PitchesCsv(stream));
            Add(paths.Events, stream => new EventLines(stream), Timing.Followed);
            Add(paths.Plot, stream => new PianoRollPlot(stream, title, paths.MidiOptions), Timing.AtEnd);
            Add(paths.Report, stream => new ReportOutput(new(stream, paths.IsReportHtml == true, title, paths.Settings)), Timing.AtEnd);
            sent = Add(paths.Sent, _ => null, Timing.AtEnd);
            stats = Add(paths.Stats, _ => null, Timing.AtEnd);
        }
        catch (UsageException)
        {
            outputs.ForEach(output => output.File.Dispose());
            throw;
        }

        Sent = sent is null ? null : new();
        outputs.ForEach(output => Attempt(output, output.File.Begin));
    }

    /// <summary>Takes the port's messages, if they were asked for, until <see cref="FinishSent"/>.</summary>
    public SentMidi? Sent { get; }

    /// <summary>Whether any file is incomplete.</summary>
    public bool Failed => outputs.Exists(output => output.Failed);

    /// <summary>Whether there were files and none of them can be written any more.</summary>
    public bool AllFailed => outputs.Count > 0 && outputs.TrueForAll(output => output.Failed);

    /// <summary>The note-ons so far.</summary>
    public long NoteCount { get; private set; }

    /// <summary>Once the files are finished: how many notes the MIDI file has, and the tempo if that was to be found.</summary>
    public string? MidiSummary =>
        outputs.Where(output => output.IsComplete).Select(output => output.Consumer).OfType<SheetOutput>().FirstOrDefault()?.Sheet.Summary;

    /// <summary>Opens every file or, leaving all as they were, none. <see cref="OutputGuard"/> comes first.</summary>
    /// <exception cref="UsageException">A file cannot be opened.</exception>
    public static OutputFiles Open(OutputPaths paths, Action<string> reportError, string title = "") =>
        new(paths, reportError, title);

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var report in events)
        {
            NoteCount += report.Kind == NoteEventKind.On ? 1 : 0;
        }

        foreach (var output in outputs)
        {
            Consume(output, events);
        }
    }

    public void Finish() => outputs.ForEach(Finish);

    /// <summary>
    /// For a live run: a consumer for each file that makes no garbage, to run on threads of their own, since a pipe may block.
    /// </summary>
    public IEnumerable<INoteConsumer> Separately()
    {
        // The first number that is formatted sets its culture up.
        Stream.Null.Put(0.5, "F4", []);
        Sent?.Reserve();
        outputs.ForEach(output => output.File.Reserve());
        outputs.ForEach(output => output.Consumer?.Reserve());
        return outputs.Where(output => output.Consumer is not null).Select(output => new OneFile(this, output));
    }

    /// <param name="isWhole">False if messages were lost on their way, which fails the file.</param>
    public void FinishSent(bool isWhole = true)
    {
        if (sent is not null)
        {
            Complete(sent, () => (isWhole ? Sent! : throw new IOException("the disk could not keep up")).WriteTo(sent.File.Stream));
        }
    }

    /// <summary>Writes the statistics, if they were asked for: one JSON object with the members that the caller adds.</summary>
    public void WriteStats(Action<Utf8JsonWriter> writeMembers)
    {
        if (stats is null)
        {
            return;
        }

        Complete(stats, () =>
        {
            using var text = new MemoryStream();
            using (var json = new Utf8JsonWriter(text, new() { Indented = true, NewLine = "\n" }))
            {
                json.WriteStartObject();
                writeMembers(json);
                json.WriteEndObject();
            }

            text.WriteByte((byte)'\n');
            text.WriteTo(stats.File.Stream);
        });
    }

    /// <summary>Closes the files. An earlier one whose successor is unfinished is left as it was found.</summary>
    public void Dispose()
    {
        Sent?.Dispose();
        foreach (var output in outputs)
        {
            (output.Consumer as IDisposable)?.Dispose();
            output.File.Dispose();
        }
    }

    private Output? Add(string? path, Func<Stream, INoteConsumer?> create, Timing timing = Timing.Gradually)
    {
        if (path is null)
        {
            return null;
        }

        var file = new OutputFile(path, timing);
        outputs.Add(new(file, create(file.Stream)));
        return outputs[^1];
    }

    private void Consume(Output output, ReadOnlySpan<NoteEvent> events)
    {
        try
        {
            (output.Failed ? null : output.Consumer)?.Consume(events);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            Fail(output, error);
        }
    }

    private void Finish(Output output)
    {
        (output.Consumer as SheetOutput)?.Sheet.Names = paths.Settings().Values.Names;
        if (output.Consumer is { } consumer)
        {
            Complete(output, consumer.Finish);
        }
    }

    private void Complete(Output output, Action write) => Attempt(output, () =>
    {
        write();
        output.File.Commit();
        output.IsComplete = true;
    });

    private void Attempt(Output output, Action write)
    {
        try
        {
            if (!output.Failed)
            {
                write();
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            Fail(output, error);
        }
    }

    private void Fail(Output output, Exception error)
    {
        output.Failed = true;
        output.File.GiveUp();
        reportError(output.File.Failure(error));
    }

    private sealed class OneFile(OutputFiles owner, Output output) : INoteConsumer
    {
        public void Consume(ReadOnlySpan<NoteEvent> events) => owner.Consume(output, events);

        public void Finish() => owner.Finish(output);
    }

    private sealed record Output(OutputFile File, INoteConsumer? Consumer)
    {
        public bool Failed { get; set; }

        public bool IsComplete { get; set; }
    }
}
