namespace RealtimePitch.Dsp.Presets;

/// <summary>The task that a setting serves, in the order in which they are shown.</summary>
public enum SettingGroup
{
    /// <summary>What is played, and how it is listened to.</summary>
    Listening,

    /// <summary>Which keys and velocities the notes get.</summary>
    Notes,

    /// <summary>How the notes move and join.</summary>
    Performance,

    /// <summary>Where the notes go.</summary>
    Routing,

    /// <summary>The built-in synth, which only a live run has.</summary>
    Synth,

    /// <summary>The players and the report.</summary>
    Rehearsal,

    /// <summary>What few need.</summary>
    Advanced,
}

/// <summary>
/// A row of the <see cref="SettingTable"/>: all that a flag, a config, a page, a plugin or a manual must know of a setting.
/// </summary>
public abstract class Setting
{
    private protected Setting(string key, string label, SettingGroup group, string help) =>
        (Key, Label, Group, Help) = (key, label, group, help);

    /// <summary>Its name in a config, such as <c>bendRange</c>.</summary>
    public string Key { get; }

    /// <summary>Its name beside a control.</summary>
    public string Label { get; }

    /// <summary>Where it is shown.</summary>
    public SettingGroup Group { get; }

    /// <summary>What it does, in a sentence or two, without its range or default.</summary>
    public string Help { get; }

    /// <summary>Its name on the command line, such as <c>--bend-range</c>; null if only a config can give it.</summary>
    public string? Flag => HasFlag ? $"--{InWords.Replace(' ', '-')}" : null;

    /// <summary>Its values in brief: "0 to 1", "single|streams|mpe", or an example.</summary>
    public abstract string Values { get; }

    /// <summary>Whether a change ends the notes that sound.</summary>
    public bool EndsNotes { get; internal init; }

    /// <summary>Whether it says what is played, so that another preset replaces it even where the user has changed it.</summary>
    public bool BelongsToPreset { get; internal init; }

    /// <summary>Whether it is among the few that a newcomer should see first.</summary>
    public bool IsProminent { get; internal init; }

    internal bool HasFlag { get; init; } = true;

    /// <summary>Its place in the table.</summary>
    internal int Row { get; set; }

    private protected string InWords => string.Concat(Key.Select(c => char.IsUpper(c) ? $" {char.ToLowerInvariant(c)}" : $"{c}"));

    /// <summary>Its value, spelled as a flag takes it.</summary>
    public abstract string TextIn(in SettingValues values);

    internal abstract string JsonIn(in SettingValues values);

    /// <exception cref="FormatException">The message says what would do.</exception>
    internal abstract SettingLayer Read(in SettingLayer layer, string text);

    internal abstract SettingValues Copy(in SettingValues from, in SettingValues to);

    internal abstract bool IsSameIn(in SettingValues one, in SettingValues other);
}
