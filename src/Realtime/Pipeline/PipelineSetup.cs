using RealtimePitch.Devices;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Files.Patches;
using RealtimePitch.Realtime.Pedals;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>A port, or null to wait for it, and how to open it whenever it is not there.</summary>
public sealed record PortLink(IMidiPort? Port, Func<IMidiPort> Reopen);

/// <summary>Everything around a live pipeline's source. The pipeline closes the port and the take, and finishes the consumers.</summary>
public sealed record PipelineSetup(Settings Settings)
{
    public PortLink? Port { get; init; }

    /// <summary>Where pedals come from.</summary>
    public ControlLink? Control { get; init; }

    /// <summary>What the settings are called; their preset unless given.</summary>
    public CurrentPatch? Patch { get; init; }

    public PatchBook Book { get; init; } = PatchBook.OfPresets;

    /// <summary>Each runs on a thread of its own and may block or throw.</summary>
    public IReadOnlyList<INoteConsumer> Consumers { get; init; } = [];

    /// <summary>Opens the synth's output with a buffer size, or throws a <see cref="DeviceException"/>.</summary>
    public Func<int?, IAudioStream> OpenOutput { get; init; } = AudioDevices.OpenOutput;

    /// <summary>The output's at first.</summary>
    public int? BufferFrames { get; init; }

    public WavTake? Take { get; init; }

    public SentTap? Sent { get; init; }

    public double? DurationSeconds { get; init; }

    /// <summary>Takes a line about a fault or a recovery, on any thread but a real-time one. Must not block.</summary>
    public Action<string> Report { get; init; } = _ => { };

    /// <summary>For how long the garbage collector has stopped the process so far.</summary>
    internal Func<TimeSpan> TotalPause { get; init; } = GC.GetTotalPauseDuration;

    /// <summary>Whether a consumer may need many seconds at the end, as a long rehearsal's report does, without being blocked.</summary>
    public bool HasSlowOutput { get; init; }
}
