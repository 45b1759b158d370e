using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;

namespace RealtimePitch.Monitor;

/// <summary>Where the user's own files are.</summary>
public sealed record MonitorHost
{
    public SavedSettings Saved { get; init; } = SavedSettings.OfUser;

    /// <summary>The stored profiles, for a line-up.</summary>
    public Func<string[]> ProfileNames { get; init; } = () => [];

    /// <summary>Loads the profiles that settings name, or throws a <see cref="UsageException"/>.</summary>
    public Func<Settings, Settings> ResolveInstruments { get; init; } = settings => settings;
}
