using System.Runtime.InteropServices;
using RealtimePitch.Cli.Live.Monitoring;
using RealtimePitch.Cli.Live.Resuming;
using RealtimePitch.Cli.Options;
using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Files;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Files.Patches;
using RealtimePitch.Monitor;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Cli.Live;

/// <summary>One run of the pipeline with its files and its display. Its thread never prints, so nothing keeps it from stopping.</summary>
internal sealed class LiveSession : IDisposable
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    private readonly LiveDisplay display;
    private readonly OutputFiles files;
    private readonly SentTap? sent;
    private readonly LivePipeline pipeline;
    private readonly RunRecorder? recorder;

    public LiveSession(LiveRequest request, IAudioSource source, PortLink? port, MonitorKeeper? monitor)
    {
        bool sharesTerminal = request.Paths.All.Contains(OutputPaths.StandardOutput) && !Console.IsOutputRedirected;
        display = new(mayDraw: !sharesTerminal, request.ListsNotes);
        var take = request.RecordPath is { } path ? WavTake.Create(path, source.SampleRateHz, source.Inputs, display.Say) : null;
        try
        {
            files = OutputFiles.Open(request.Paths with { Settings = () => pipeline!.Settings }, display.Report);
        }
        catch
        {
            take?.Dispose();
            throw;
        }

        var host = new MonitorHost { ResolveInstruments = LineUp.Resolve };
        var advice = new TuningAdvice(request.Settings.Engine, display.Say, isLive: true);
        pipeline = new(source, new(request.Settings)
        {
            Port = port,
            Control = PortOptions.OpenControl(request.Ports),
            Patch = request.Patch,
            Book = ReadBook(host),
            Consumers = [.. files.Separately(), display.Notes, advice, .. new[] { monitor?.Consumer }.OfType<INoteConsumer>()],
            HasSlowOutput = request.Paths.Report is not null,
            BufferFrames = request.BufferFrames,
            Take = take,
            Sent = sent = SentTap.For(files),
            DurationSeconds = request.DurationSeconds,
            Report = display.Report,
        });
        var routing = new Routing(pipeline, request.Ports);
        recorder = request.Resume is { IsWritable: true } resume ? new(resume, pipeline, routing, display.Report) : null;
        monitor?.Attach(new(pipeline, routing, host) { MidiOptions = request.Paths.MidiOptions, Report = display.Report });
    }

    /// <summary>Whether the user ended the run with a key.</summary>
    public bool WasQuit => display.IsQuitRequested;

    /// <summary>Leaves the JACK server, unless a driver is stuck.</summary>
    public static void LeaveDrivers() => Worker.Start("leave", AudioDevices.Leave).Join(500);

    public int Run(CancellationToken interrupt)
    {
        using var suspension = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(PosixSignal.SIGTSTP, RefuseToSuspend);
        recorder?.Start();

        // The run starts with the whole of the project file's budget for garbage, which it is never meant to use up.
        GC.Collect();
        pipeline.Start();
        display.Start(pipeline);
        while (!interrupt.IsCancellationRequested && !display.IsQuitRequested && !pipeline.WaitForEnd(CheckInterval))
        {
        }

        pipeline.Stop(interrupt);
        sent?.Finish();
        recorder?.Finish();
        files.WriteStats(pipeline.WriteStats);
        LeaveDrivers();
        long notes = display.Notes.Total;
        string midi = files.MidiSummary is { } summary ? $" {summary}." : "";
        display.Finish($"{notes} {(notes == 1 ? "note" : "notes")} in {pipeline.Health.Seconds:F1} s.{midi}");
        return pipeline.Failure is { } failure ? CommandRunner.Report(failure)
            : files.Failed || pipeline.HasOutputFailed || pipeline.HasLostNotes ? ExitCode.Failure
            : ExitCode.Done;
    }

    public void Dispose()
    {
        // Closing an output that was given up on would block too.
        if (!pipeline.HasOutputFailed)
        {
            files.Dispose();
        }
    }

    private PatchBook ReadBook(MonitorHost host)
    {
        try
        {
            return host.Saved.Book(host.ResolveInstruments);
        }
        catch (UsageException error)
        {
            display.Report($"going on without the saved patches: {error.Message}");
            return PatchBook.OfPresets;
        }
    }

    private void RefuseToSuspend(PosixSignalContext signal)
    {
        signal.Cancel = true;
        display.Report("suspending would leave notes sounding; press Ctrl-C to stop");
    }
}
