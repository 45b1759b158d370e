using RealtimePitch.Dsp.Checking;

namespace RealtimePitch.Dsp.Presets;

/// <summary>
/// Values for some settings: what a profile, a config, the flags or a plugin's controls say. <see cref="Over"/> is the one way in which
/// any of them goes over another. Only reading text allocates.
/// </summary>
public readonly struct SettingLayer
{
    private readonly SettingValues values;
    private readonly long givenRows;

    private SettingLayer(in SettingValues values, long givenRows) => (this.values, this.givenRows) = (values, givenRows);

    /// <summary>What a sound check found.</summary>
    public static SettingLayer Of(Calibration found) => Between(new(), new() { Engine = found.ApplyTo(new()) });

    /// <summary>What a config file gives, and the preset that it names, if any.</summary>
    /// <exception cref="FormatException">The message gives the line and what is wrong with it.</exception>
    public static (SettingLayer Layer, string? Preset) FromConfig(ReadOnlySpan<byte> file) => ConfigText.Read(file);

    /// <summary>The settings of <paramref name="changed"/> that differ from <paramref name="original"/>.</summary>
    public static SettingLayer Between(in SettingValues original, in SettingValues changed)
    {
        long rows = 0;
        foreach (var setting in SettingTable.All)
        {
            rows |= setting.IsSameIn(original, changed) ? 0 : 1L << setting.Row;
        }

        return new(changed, rows);
    }

    /// <summary>What goes over another preset: the changes made to this one, but the other's rows that belong to a preset.</summary>
    public static SettingLayer Carried(in SettingValues preset, in SettingValues changed, in SettingValues other)
    {
        var carried = Between(preset, changed);
        foreach (var setting in SettingTable.All)
        {
            carried = setting.BelongsToPreset ? carried.With(setting, other) : carried;
        }

        return carried;
    }

    /// <summary>This layer with one more number.</summary>
    public SettingLayer With(NumberSetting setting, double number) => With(setting, values.With(setting, number));

    /// <summary>This layer with one more setting, spelled as in a config or on the command line.</summary>
    /// <exception cref="FormatException">The message gives the nearest right name, or the allowed range.</exception>
    public SettingLayer With(string key, string text) => SettingTable.Named(key).Read(this, text.Trim());

    /// <summary>This layer with one more setting, as other values have it.</summary>
    public SettingLayer With(Setting setting, in SettingValues from) => new(setting.Copy(from, values), givenRows | 1L << setting.Row);

    /// <summary>The values underneath, with this layer's in their place.</summary>
    public SettingValues Over(in SettingValues under)
    {
        var result = under;
        foreach (var setting in SettingTable.All)
        {
            result = (givenRows >> setting.Row & 1) == 0 ? result : setting.Copy(values, result);
        }

        return result;
    }
}
