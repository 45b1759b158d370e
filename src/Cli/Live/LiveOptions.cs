using System.CommandLine;
using System.Globalization;
using RealtimePitch.Cli.Live.Resuming;
using RealtimePitch.Cli.Options;
using RealtimePitch.Devices;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Realtime.Pedals;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <param name="bufferFrames">For whichever device it opens.</param>
/// <param name="mayBeMissing">Whether the run is to start even without that device, and wait for it.</param>
internal delegate IAudioSource SourceOpener(int? bufferFrames, bool mayBeMissing);

/// <summary>What a command adds to the shared options.</summary>
internal sealed record LiveRequest(Settings Settings, OutputPaths Paths, SourceOpener OpenSource)
{
    /// <summary>The file that is read, or "-" for standard input.</summary>
    public string? InputPath { get; init; }

    public string? RecordPath { get; init; }

    public double? DurationSeconds { get; init; }

    public int? BufferFrames { get; init; }

    public PortChoice Ports { get; init; } = new();

    /// <summary>What the settings are called, unless it is by their preset.</summary>
    public CurrentPatch? Patch { get; init; }

    /// <summary>Under <c>--resume</c>.</summary>
    public ResumeFile? Resume { get; init; }

    /// <summary>Whether to print a line for each note where there is no terminal to draw on.</summary>
    public bool ListsNotes { get; init; }
}

/// <summary>The options that <c>live</c>, <c>replay</c> and <c>demo</c> share, and the opening of all that they name.</summary>
internal sealed class LiveOptions(Command command)
{
    private readonly PortOptions ports = new(command);
    private readonly Option<string> buffer =
        command.AddText("--buffer", "FRAMES", "The audio device's buffer, 16 to 4096 or auto: smaller is quicker, larger is safer.");

    private readonly SynthOptions synth = new(command);
    private readonly MonitorOptions monitorOptions = new(command);

    public AnalysisOptions Analysis { get; } = new(command);

    public OutputOptions Outputs { get; } = new(command);

    public int Run(ParseResult call, LiveRequest request)
    {
        OutputGuard.Check([request.InputPath, Analysis.ConfigPath(call)], [.. request.Paths.All, request.RecordPath, request.Resume?.Path]);
        var last = request.Resume?.Last;
        var settings = synth.Read(call, request.Settings);
        request = request with
        {
            BufferFrames = ReadBuffer(call, last?.BufferFrames),
            Settings = settings,
            Ports = ports.Read(call, last?.Ports),
            Patch = FirstPatch(call, settings, last),
        };
        using var interrupt = new Interrupt();
        using var monitor = monitorOptions.Open(call);

        // Files are opened last, so that a missing device does not cost the previous take.
        IAudioSource? source = null;
        PortLink? port = null;
        LiveSession session;
        try
        {
            // The monitor can choose another device, and a resumed run's may not have been plugged in yet.
            bool mayBeMissing = monitor is not null || request.Resume is not null;
            source = request.OpenSource(request.BufferFrames, mayBeMissing);
            bool hasOtherUses = request.Paths.All.Any() || request.RecordPath is not null;
            port = PortOptions.Open(request.Ports, hasOtherUses, hasSynth: request.Settings.Synth, mayBeMissing);
            session = new(request, source, port, monitor);
        }
        catch (Exception error)
        {
            port?.Port?.Dispose();
            source?.Dispose();
            LiveSession.LeaveDrivers();
            if (error is DeviceException { IsWrongName: true })
            {
                throw new UsageException(error.Message);
            }

            throw;
        }

        int code;
        using (session)
        {
            if (request.Settings.Synth && source is DeviceSource)
            {
                Messages.Info(SynthOptions.FeedbackWarning);
            }

            if (monitor is not null)
            {
                monitorOptions.Announce(call, monitor, waitsForPage: source is ReplaySource, interrupt.Token);
            }

            code = session.Run(interrupt.Token);
        }

        if (monitor is not null && source is ReplaySource && !session.WasQuit)
        {
            MonitorOptions.Linger(interrupt.Token);
            LiveSession.LeaveDrivers();
        }

        return code;
    }

    private CurrentPatch? FirstPatch(ParseResult call, Settings settings, LastRun? last) =>
        call.GetValue<string>("--settings") is { } saved ? new(SavedSettings.OfUser.Spelled(saved), -1, IsEdited: false)
        : last is { Patch: { } patch, Settings: { } resumed } && (Analysis.PresetName(call) ?? Analysis.ConfigPath(call)) is null
            ? patch with { IsEdited = patch.IsEdited || settings.ToConfig() != resumed.ToConfig() }
        : null;

    private int? ReadBuffer(ParseResult call, int? resumed) => call.GetValue(buffer) switch
    {
        null => resumed,
        "auto" => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int frames)
            && frames is >= StreamRequest.LeastBufferFrames and <= StreamRequest.MostBufferFrames => frames,
        var text => throw new UsageException(
            $"--buffer must be from {StreamRequest.LeastBufferFrames} to {StreamRequest.MostBufferFrames}, not {Spelling.Quote(text)}"),
    };
}
