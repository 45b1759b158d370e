namespace RealtimePitch.Plugin;

/// <summary>What every format tells its host about the plugin.</summary>
internal static class Identity
{
    public const string Name = "RealtimePitch";
    public const string Maker = "RealtimePitch";
    public const string Description = "Polyphonic audio to MIDI, while the notes still sound.";

    public static string Version { get; } = typeof(Identity).Assembly.GetName().Version!.ToString(3);
}
