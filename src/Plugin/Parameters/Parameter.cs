using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Plugin.Parameters;

/// <summary>One control or meter, in its own units.</summary>
/// <param name="Id">What CLAP, VST3 and the saved state know it by.</param>
/// <param name="Symbol">What LV2 knows it by.</param>
/// <param name="Name">What a musician knows it by.</param>
/// <param name="Least">The lowest value.</param>
/// <param name="Most">The highest value.</param>
/// <param name="Default">The value in a new instance.</param>
internal sealed record Parameter(ParameterId Id, string Symbol, string Name, double Least, double Most, double Default)
{
    /// <summary>Its place in the table.</summary>
    public int Index { get; init; }

    /// <summary>The setting that it is, or is a part of.</summary>
    public Setting? Setting { get; init; }

    /// <summary>Where the editor shows it among the settings, if it does.</summary>
    public SettingGroup? Group { get => field ?? Setting?.Group; init; }

    public string? Help { get => field ?? Setting?.Help; init; }

    public string Unit { get; init; } = "";

    /// <summary>The decimal places shown. With none, only whole values exist.</summary>
    public int Decimals { get; init; }

    /// <summary>Words that are shown in place of whole numbers.</summary>
    public Dictionary<int, string> Labels { get; init; } = [];

    /// <summary>Whether the values are MIDI keys, and so may be typed as note names.</summary>
    public bool IsKey { get; init; }

    /// <summary>Whether the plugin sets the value, and the host only shows it.</summary>
    public bool IsMeter { get; init; }

    public bool IsStepped => Decimals == 0;

    public int Steps => IsStepped ? (int)(Most - Least) : 0;

    public bool IsList => IsStepped && Labels.Count == Steps + 1;

    /// <summary>The nearest value that exists; the default for NaN. A host may send anything.</summary>
    public double Nearest(double value) =>
        double.IsNaN(value) ? Default : Math.Clamp(IsStepped ? Math.Round(value) : value, Least, Most) + 0.0; // Makes -0 into 0.
}
