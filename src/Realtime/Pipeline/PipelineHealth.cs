using RealtimePitch.Devices;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>How an input or a port is doing.</summary>
public enum LinkState
{
    /// <summary>None was asked for.</summary>
    None,

    Connected,

    /// <summary>Still there, but nothing passes.</summary>
    Stalled,

    /// <summary>Gone; reconnecting is being tried.</summary>
    Lost,

    /// <summary>Asked for, but it could not be opened yet; that is being tried.</summary>
    Missing,
}

/// <summary>An open device's buffer, and the delay between its connector and us as far as the driver knows it.</summary>
public readonly record struct DeviceDelay(int BufferFrames, double Ms)
{
    internal static DeviceDelay? Of(IAudioStream? stream) => stream is null ? null : new(stream.BufferFrames, 1000 * stream.DelaySeconds);
}

/// <summary>The pipeline at one moment, for a display.</summary>
public readonly record struct PipelineHealth
{
    /// <summary>The input's clock, on the scale of the events' times.</summary>
    public double Seconds { get; init; }

    /// <summary>The falling peak of the loudest input, -120 to 0.</summary>
    public double LevelDb { get; init; }

    /// <summary>Within the last two seconds.</summary>
    public bool IsClipping { get; init; }

    /// <summary>Under -70 dB for five seconds.</summary>
    public bool HasNoSignal { get; init; }

    /// <summary>The recent peak from a hop's last sample captured to its events handed to the port.</summary>
    public double LatencyMs { get; init; }

    /// <summary>The share of one core that the analysis takes; at 1 it no longer keeps up.</summary>
    public double Load { get; init; }

    /// <summary>Whether work is being reduced or audio dropped.</summary>
    public bool IsOverloaded { get; init; }

    /// <summary>Captured, but not analysed, to keep the latency bounded.</summary>
    public long DroppedSamples { get; init; }

    /// <summary>Never delivered by the device.</summary>
    public double MissedSeconds { get; init; }

    /// <summary>The device's drop-outs.</summary>
    public long Xruns { get; init; }

    /// <summary>The reference for A4 in force, on the first input.</summary>
    public double TuningHz { get; init; }

    public required string InputName { get; init; }

    public LinkState InputState { get; init; }

    /// <summary>Why the input cannot be opened, with the remedy; likewise for the port and the sound.</summary>
    public string? InputProblem { get; init; }

    public DeviceDelay? InputDelay { get; init; }

    public string? PortName { get; init; }

    public LinkState PortState { get; init; }

    public string? PortProblem { get; init; }

    /// <summary>The pedalboard's.</summary>
    public LinkState ControlState { get; init; }

    public string? ControlProblem { get; init; }

    /// <summary>Whether the input is over.</summary>
    public bool HasEnded { get; init; }

    /// <summary>The audio output that the notes are sounded on.</summary>
    public string? SoundName { get; init; }

    public LinkState SoundState { get; init; }

    public string? SoundProblem { get; init; }

    public DeviceDelay? SoundDelay { get; init; }
}
