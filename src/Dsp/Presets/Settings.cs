using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Presets;

/// <summary>
/// Everything that a preset or a config file holds. Reading settings allocates, so it is not for an audio thread.
/// </summary>
public sealed record Settings
{
    /// <summary>The widest bend range, as in MPE.</summary>
    public const int MaxBendRangeSemitones = 96;

    /// <summary>The built-in presets, the default first.</summary>
    public static IReadOnlyList<string> PresetNames { get; } =
        ["general", "solo", "voice", "guitar", "bass", "piano", "ensemble", "speech"];

    /// <summary>The name of the preset that these settings began as.</summary>
    public string Preset { get; init; } = PresetNames[0];

    /// <summary>Every setting's value. The properties below are some of them by name.</summary>
    public SettingValues Values { get; init; } = new();

    /// <summary>What the engine is given.</summary>
    public EngineOptions Engine { get => Values.Engine; init => Values = Values with { Engine = value }; }

    /// <summary>How notes are spread over the channels of a MIDI port.</summary>
    public MidiMode MidiMode
    {
        get => (MidiMode)Values[SettingTable.MidiMode];
        init => Values = Values.With(SettingTable.MidiMode, (int)value);
    }

    /// <summary>The synth's bend range; 0 for the usual one.</summary>
    public int BendRangeSemitones
    {
        get => (int)Values[SettingTable.BendRange];
        init => Values = Values.With(SettingTable.BendRange, value);
    }

    /// <summary>Whether the built-in synth sounds the notes of a live run.</summary>
    public bool Synth { get => Values[SettingTable.Synth] != 0; init => Values = Values.With(SettingTable.Synth, value ? 1 : 0); }

    /// <summary>The built-in synth's sound.</summary>
    public SynthVoice SynthVoice
    {
        get => (SynthVoice)Values[SettingTable.SynthVoice];
        init => Values = Values.With(SettingTable.SynthVoice, (int)value);
    }

    /// <summary>The built-in synth's volume, 0 to 1.</summary>
    public double SynthVolume { get => Values[SettingTable.SynthVolume]; init => Values = Values.With(SettingTable.SynthVolume, value); }

    /// <summary>The longest that live audio may wait for analysis before it is dropped.</summary>
    public double MaxBacklogMs { get => Values[SettingTable.MaxBacklogMs]; init => Values = Values.With(SettingTable.MaxBacklogMs, value); }

    /// <summary>A built-in preset, by its name in any letter case.</summary>
    /// <exception cref="FormatException">There is no such preset; the message gives the nearest name.</exception>
    public static Settings FromPreset(string name)
    {
        string known = PresetNames[Spelling.IndexOf("preset", name, PresetNames)];
        using var resource = typeof(Settings).Assembly.GetManifestResourceStream($"configs/{known}.json")!;
        var json = new byte[resource.Length];
        resource.ReadExactly(json);
        return new Settings { Preset = known }.WithConfig(json);
    }

    /// <summary>A config file's settings over a preset's.</summary>
    /// <param name="file">The file's bytes: JSON, with comments and trailing commas allowed, in UTF-8, UTF-16 or UTF-32.</param>
    /// <param name="preset">The preset underneath; if null, the one that the file names, or else the default.</param>
    /// <exception cref="FormatException">The message gives the line and what is wrong with it.</exception>
    public static Settings FromConfig(ReadOnlySpan<byte> file, string? preset = null)
    {
        var (config, named) = ConfigText.Read(file);
        return FromPreset(preset ?? named ?? PresetNames[0]).Under(config);
    }

    /// <summary>These settings under layers, of which the last counts most: a profile's, a config's and the flags'.</summary>
    public Settings Under(params ReadOnlySpan<SettingLayer> layers)
    {
        var values = Values;
        foreach (ref readonly var layer in layers)
        {
            values = layer.Over(values);
        }

        return this with { Values = values };
    }

    /// <summary>These settings with a config file's over them. A preset that the file names is not looked at.</summary>
    /// <exception cref="FormatException">The message gives the line and what is wrong with it.</exception>
    public Settings WithConfig(ReadOnlySpan<byte> file) => Under(ConfigText.Read(file).Layer);

    /// <summary>
    /// These settings with one changed, spelled as in a config or on the command line: <c>With("range", "E2-E6")</c>.
    /// </summary>
    /// <exception cref="FormatException">The message gives the nearest right name, or the allowed range.</exception>
    public Settings With(string key, string value) => Under(default(SettingLayer).With(key, value));

    /// <summary>
    /// Another preset under what the user has changed, such as the tuning. What <see cref="Setting.BelongsToPreset"/> is the other's.
    /// </summary>
    /// <param name="other">A preset, or settings that began as one.</param>
    public Settings WithPresetOf(Settings other) =>
        FromPreset(other.Preset).Under(SettingLayer.Carried(FromPreset(Preset).Values, Values, other.Values));

    /// <summary>The text of a config file that gives these settings over any preset.</summary>
    public string ToConfig() => ConfigText.Write(this);
}
