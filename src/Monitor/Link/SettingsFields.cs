using System.Text.Json;
using System.Text.Json.Serialization;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Monitor.Link;

/// <summary>Settings as fields of a message. Numbers, not a config's text, which the player would allocate to parse.</summary>
public static partial class SettingsFields
{
    public static LinkWriter PutSettings(this LinkWriter link, string preset, in SettingValues values)
    {
        link.PutText(preset);
        foreach (var setting in SettingTable.All)
        {
            if (setting is NumberSetting number)
            {
                link.Put(values[number]);
            }
        }

        var engine = values.Engine;
        link.Put(engine.LowestKey).Put(engine.HighestKey).Put(engine.Scale).Put(engine.VelocityRange);
        return link.PutList(engine.Instruments).PutList(values.Names).PutList(values.Written);
    }

    /// <summary>A list that is the same as in <paramref name="likely"/> is that very list.</summary>
    public static SettingValues TakeSettings(this LinkReader link, in SettingValues likely, out string preset)
    {
        preset = link.TakeText(Settings.PresetNames)!;
        var values = likely;
        foreach (var setting in SettingTable.All)
        {
            values = setting is NumberSetting number ? values.With(number, link.Take<double>()) : values;
        }

        var engine = values.Engine with
        {
            LowestKey = link.Take<int>(),
            HighestKey = link.Take<int>(),
            Scale = link.Take<Scale>(),
            VelocityRange = link.Take<VelocityRange>(),
            Instruments = link.TakeList(likely.Engine.Instruments),
        };
        return values with { Engine = engine, Names = link.TakeList(likely.Names), Written = link.TakeList(likely.Written) };
    }

    /// <summary>Allocates.</summary>
    public static LinkWriter PutMidiOptions(this LinkWriter link, MidiFileOptions options) =>
        link.PutText(JsonSerializer.Serialize(options, Shapes.Default.MidiFileOptions));

    internal static Settings TakeSettings(this LinkReader link, Settings likely) =>
        link.TakeSettings(likely.Values, out string preset) is var values && values == likely.Values && preset == likely.Preset
            ? likely
            : new() { Values = values, Preset = preset };

    internal static MidiFileOptions TakeMidiOptions(this LinkReader link) =>
        JsonSerializer.Deserialize(link.TakeText()!, Shapes.Default.MidiFileOptions)!;

    [JsonSerializable(typeof(MidiFileOptions))]
    private sealed partial class Shapes : JsonSerializerContext;
}
