using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Parameters;

internal enum InputChannel
{
    Both,
    Left,
    Right,
}

/// <summary>What the controls mean to the engine, the encoder and the audio.</summary>
internal readonly record struct Setup(SettingValues Settings, InputChannel Input, float DryGain, bool IsBypassed, bool WantsNoteExpression)
{
    private static readonly SettingValues[] Presets =
        [.. Dsp.Presets.Settings.PresetNames.Select(name => Dsp.Presets.Settings.FromPreset(name).Values)];

    public EngineOptions Engine => Settings.Engine;

    public MidiLayout Layout => MidiLayout.For(Settings);

    /// <summary>Allocates only the first time.</summary>
    public static Setup From(ParameterValues values)
    {
        bool isBypassed = values[ParameterId.Bypass] != 0;
        double dryDb = values[ParameterId.DryLevel];
        return new(
            Layer(values).Over(PresetOf(values)),
            (InputChannel)values[ParameterId.InputChannel],
            DryGain: isBypassed ? 1 : dryDb == ParameterTable.Of(ParameterId.DryLevel).Least ? 0 : (float)Math.Pow(10, dryDb / 20),
            isBypassed,
            WantsNoteExpression: values[ParameterId.BendsAs] != 0);
    }

    public static ref readonly SettingValues PresetOf(ParameterValues values) => ref Presets[(int)values[ParameterId.Preset]];

    /// <summary>The controls that are not at their defaults. The others leave the matter to the preset.</summary>
    private static SettingLayer Layer(ParameterValues values)
    {
        var preset = PresetOf(values).Engine;
        int lowestKey = Chosen(values, ParameterId.LowestNote) ?? preset.LowestKey;
        int softest = Chosen(values, ParameterId.SoftestVelocity) ?? preset.VelocityRange.Softest;
        int hardest = Chosen(values, ParameterId.HardestVelocity) ?? preset.VelocityRange.Hardest;
        var joined = preset with
        {
            LowestKey = lowestKey,
            HighestKey = Math.Max(lowestKey, Chosen(values, ParameterId.HighestNote) ?? preset.HighestKey),
            Scale = Scale.Of((int)values[ParameterId.ScaleRoot], (int)values[ParameterId.Scale]),
            VelocityRange = new(softest, Math.Max(softest + 1, hardest)),
        };

        var layer = default(SettingLayer);
        foreach (var control in ParameterTable.Controls)
        {
            if (control.Setting is { } setting && values[control.Id] != control.Default)
            {
                layer = setting is NumberSetting number
                    ? layer.With(number, values[control.Id])
                    : layer.With(setting, new() { Engine = joined });
            }
        }

        return layer;
    }

    private static int? Chosen(ParameterValues values, ParameterId id) =>
        values[id] is var value && value != ParameterTable.Of(id).Default ? (int)value : null;
}
