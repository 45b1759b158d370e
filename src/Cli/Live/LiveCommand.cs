using System.CommandLine;
using System.Globalization;
using RealtimePitch.Cli.Live.Resuming;
using RealtimePitch.Cli.Options;
using RealtimePitch.Devices;
using RealtimePitch.Dsp;
using RealtimePitch.Files;
using RealtimePitch.Realtime.Sources;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <summary><c>rtpitch live</c>: an input device, or a pipe, to a MIDI port.</summary>
internal sealed class LiveCommand
{
    private const double LongestDurationSeconds = 1e7;

    private readonly Command command = new("live", "Listen to an input and send its notes to a MIDI port.");
    private readonly Option<string> device;
    private readonly ChannelOption channels;
    private readonly Option<string> input;
    private readonly Option<string> rate;
    private readonly Option<string> format;
    private readonly Option<string> duration;
    private readonly Option<string> record;
    private readonly Option<bool> resume;
    private readonly LiveOptions shared;

    private LiveCommand()
    {
        device = command.AddText("--device", "NAME|INDEX", "The audio input, as 'rtpitch devices' lists it; part of a name will do.");
        channels = new(command, "The device's channel, 1 unless given. Several get an engine and a MIDI channel each.");
        input = command.AddText("--input", "-", "Read raw mono PCM from standard input in place of a device.");
        rate = command.AddText("--rate", "HZ", "The sample rate: needed with --input; a device's own unless given.");
        format = command.AddText("--format", "f32|s16", "The little-endian samples of --input; f32 unless given.");
        duration = command.AddText("--duration", "S", "Stop after this many seconds.");
        record = command.AddText("--record", "FILE.wav", "Record the input.");
        resume = command.AddSwitch("--resume", "Start with the input, ports and settings of the last such run. Flags go over them.");
        shared = new(command);
        command.SetAction(Run);
    }

    public static Command Create() => new LiveCommand().command;

    private static double? ReadNumber(ParseResult call, Option<string> option, double least, double most) => call.GetValue(option) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double n) && n >= least && n <= most => n,
        var text => throw new UsageException($"{option.Name} must be from {least} to {most}, not {Spelling.Quote(text)}"),
    };

    /// <summary>An index would mean another device the next time.</summary>
    private static string? Lasting(string? typed) =>
        int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
        && Routing.ListOrNone(AudioDevices.ListInputs) is var devices && index < devices.Count
            ? Routing.NameOf(devices, index)
            : typed;

    private int Run(ParseResult call)
    {
        int? rateHz = (int?)ReadNumber(call, rate, PitchEngine.MinSampleRateHz, PitchEngine.MaxSampleRateHz);
        var file = call.GetValue(resume) ? new ResumeFile() : null;
        var open = call.GetValue(input) is null ? ReadDevice(call, rateHz, file?.Last) : ReadPipe(call, rateHz);
        return shared.Run(call, new(shared.Analysis.Read(call, resumed: file?.Last.Settings), shared.Outputs.Read(call), open)
        {
            Resume = file,
            InputPath = call.GetValue(input),
            RecordPath = call.GetValue(record) is not "-" and var path ? path : throw new UsageException("--record needs a file's name"),
            DurationSeconds = ReadNumber(call, duration, 0.001, LongestDurationSeconds),
        });
    }

    private SourceOpener ReadDevice(ParseResult call, int? rateHz, LastRun? last)
    {
        var chosen = channels.Read(call) ?? last?.Channels ?? [1];
        string? name = last is null ? call.GetValue(device) : Lasting(call.GetValue(device)) ?? last.Device;
        return call.GetValue(format) is not null ? throw new UsageException("--format goes with --input -")
            : chosen.Count > EngineOptions.MaxStreams
                ? throw new UsageException($"--channel takes at most {EngineOptions.MaxStreams} channels")
            : (bufferFrames, mayBeMissing) =>
                DeviceSource.Open(new(name, chosen) { SampleRateHz = rateHz, BufferFrames = bufferFrames }, mayBeMissing);
    }

    private SourceOpener ReadPipe(ParseResult call, int? rateHz)
    {
        string? mistake = call.GetValue(input) != "-" ? "--input takes only '-', for standard input; for a file, use 'rtpitch replay'"
            : call.GetValue(device) is not null || channels.Read(call) is not (null or [1])
                ? "--input is mono and has no --device or --channel"
            : rateHz is null ? "--input needs the audio's rate, such as --rate 48000"
            : !Console.IsInputRedirected ? "--input - reads audio from a pipe, but standard input is the terminal"
            : null;
        var samples = call.GetValue(format)?.ToLowerInvariant() switch
        {
            null or "f32" => PcmFormat.F32,
            "s16" => PcmFormat.S16,
            var other => throw new UsageException($"--format is f32 or s16, not {Spelling.Quote(other)}"),
        };
        return mistake is null
            ? (_, _) => new PipeSource(Console.OpenStandardInput(), rateHz!.Value, samples)
            : throw new UsageException(mistake);
    }
}
