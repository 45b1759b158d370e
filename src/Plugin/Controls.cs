using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Plugin;

/// <summary>The control ports' values, brought into range: a host may send anything.</summary>
internal readonly record struct Controls(int Preset, float Sensitivity, LatencyMode Latency, int Voices, MidiMode Mode, bool IsEnabled)
{
    public const int Count = 6;

    /// <summary>Takes the values in the order of the ports in rtpitch.ttl; NaN stands for a port's default.</summary>
    public static Controls Read(ReadOnlySpan<float> ports) => new(
        Whole(ports[0], 0, Settings.PresetNames.Count - 1),
        float.IsNaN(ports[1]) ? 0.5f : Math.Clamp(ports[1], 0, 1),
        Whole(ports[2], 1, 2) switch { 0 => LatencyMode.Fast, 1 => LatencyMode.Balanced, _ => LatencyMode.Accurate },
        Whole(ports[3], 0, EngineOptions.MaxStreams),
        (MidiMode)Whole(ports[4], 0, (int)MidiMode.Mpe),
        IsEnabled: !(ports[5] <= 0));

    public EngineOptions Over(in EngineOptions preset) =>
        preset with { Sensitivity = Sensitivity, Latency = Latency, Voices = Voices > 0 ? Voices : preset.Voices };

    private static int Whole(float value, int usual, int most) => float.IsNaN(value) ? usual : (int)MathF.Round(Math.Clamp(value, 0, most));
}
