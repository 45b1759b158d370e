using System.Collections.Immutable;
using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Plugin.Parameters;

/// <summary>
/// Every parameter of every format: each setting that has an id in the <see cref="SettingTable"/>, and the plugin's own.
/// VST 3 stores automation as fractions of a range, so a released range cannot change.
/// </summary>
internal static class ParameterTable
{
    private const int LowestKey = 21;
    private const int HighestKey = 108;
    private const int QuietestDb = -60;

    /// <summary>Some hosts know a parameter by its place, so the settings that are added come last.</summary>
    public static ImmutableArray<Parameter> All { get; } =
    [
        .. SettingTable.All.OfType<NumberSetting>().Where(setting => setting.ParameterId is not null).Select(From).Concat(Own())
            .OrderBy(parameter => (parameter.Id is > ParameterId.Cents and < ParameterId.SoftestVelocity, parameter.Id))
            .Select((parameter, index) => parameter with { Index = index }),
    ];

    /// <summary>Those that the user sets.</summary>
    public static ImmutableArray<Parameter> Controls { get; } = [.. All.Where(parameter => !parameter.IsMeter)];

    private static Dictionary<uint, Parameter> ById { get; } = All.ToDictionary(parameter => (uint)parameter.Id);

    public static Parameter Of(ParameterId id) => ById[(uint)id];

    /// <summary>The parameter with an id that a host gave, if there is one.</summary>
    public static Parameter? Find(uint id) => ById.GetValueOrDefault(id);

    /// <summary>The parameter at a place that a host gave, if there is one.</summary>
    public static Parameter? At(uint index) => index < All.Length ? All[(int)index] : null;

    private static Parameter From(NumberSetting setting)
    {
        var id = (ParameterId)setting.ParameterId!.Value;
        var labels = setting.IsKey ? NamesOfKeys((int)setting.Least, (int)setting.Most) : [];
        foreach (var (value, word) in id == ParameterId.Voices ? new Dictionary<int, string> { [0] = "preset" } : setting.Words)
        {
            labels[value] = word;
        }

        // LV2 hosts take a port named "latency" for the plugin's delay.
        string symbol = id == ParameterId.Latency ? "latency_mode" : JsonNamingPolicy.SnakeCaseLower.ConvertName(setting.Key);
        return new(id, symbol, setting.Label, setting.Least, setting.Most, setting.Default)
        {
            Setting = setting,
            Unit = setting.Unit,
            Decimals = setting.Decimals,
            Labels = labels,
            IsKey = setting.IsKey,
        };
    }

    /// <summary>What only a plugin has, and the parts of those settings that are more than one number.</summary>
    private static Parameter[] Own() =>
    [
        List(ParameterId.Preset, "preset", "Preset", Settings.PresetNames) with { Help = "What you play." },
        List(ParameterId.Bypass, "bypass", "Bypass", ["off", "on"]),
        Keys(ParameterId.LowestNote, "lowest_note", "Lowest note", LowestKey, HighestKey, (LowestKey - 1, "preset"))
            with { Setting = SettingTable.Range },
        Keys(ParameterId.HighestNote, "highest_note", "Highest note", LowestKey, HighestKey, (HighestKey + 1, "preset"))
            with { Setting = SettingTable.Range },
        List(ParameterId.InputChannel, "input_channel", "Input channel", ["both", "left", "right"])
            with { Group = SettingGroup.Listening, Help = "The side of a stereo track that is listened to." },
        Decibels(ParameterId.DryLevel, "dry_level", "Dry level", "off")
            with { Default = 0, Group = SettingGroup.Routing, Help = "The level of the audio that passes through." },
        List(ParameterId.Scale, "scale", "Scale", Scale.ModeNames)
            with { Setting = SettingTable.Scale, Help = "Keys go to the nearest note of this scale." },
        List(ParameterId.ScaleRoot, "scale_root", "Scale root", ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"])
            with { Setting = SettingTable.Scale, Help = "The note on which the scale begins." },
        List(ParameterId.BendsAs, "bends_as", "Send bends as", ["MIDI", "note expression"])
            with { Group = SettingGroup.Performance, Help = "Note expression is for DAWs that pass it on. LV2 has none." },
        Decibels(ParameterId.Level, "level", "Input level", "silent") with { IsMeter = true },
        Keys(ParameterId.LastNote, "last_note", "Last note", 0, 127, (-1, "none")) with { IsMeter = true },
        new(ParameterId.Cents, "cents", "Cents", -50, 50, 0) { Unit = "cents", IsMeter = true },
        new(ParameterId.SoftestVelocity, "softest_velocity", "Softest velocity", 1, 126, 1) { Setting = SettingTable.Velocities },
        new(ParameterId.HardestVelocity, "hardest_velocity", "Hardest velocity", 2, 127, 127) { Setting = SettingTable.Velocities },
        new(ParameterId.Faults, "faults", "Faults", 0, 999, 0) { IsMeter = true },
    ];

    private static Parameter List(ParameterId id, string symbol, string name, IReadOnlyList<string> choices) =>
        new(id, symbol, name, 0, choices.Count - 1, 0) { Labels = choices.Index().ToDictionary() };

    private static Parameter Decibels(ParameterId id, string symbol, string name, string leastLabel) =>
        new(id, symbol, name, QuietestDb, 0, QuietestDb) { Unit = "dB", Decimals = 1, Labels = { [QuietestDb] = leastLabel } };

    /// <summary>A choice of keys, whose default is one more value just outside them.</summary>
    private static Parameter Keys(ParameterId id, string symbol, string name, int lowest, int highest, (int Value, string Label) unset)
    {
        var labels = NamesOfKeys(lowest, highest);
        labels[unset.Value] = unset.Label;
        return new(id, symbol, name, labels.Keys.Min(), labels.Keys.Max(), unset.Value) { Labels = labels, IsKey = true };
    }

    private static Dictionary<int, string> NamesOfKeys(int lowest, int highest) =>
        Enumerable.Range(lowest, highest - lowest + 1).ToDictionary(key => key, NoteNames.Of);
}
