using RealtimePitch.Monitor.Music;

namespace RealtimePitch.Monitor;

internal static class Parts
{
    /// <summary>A control or a route goes to the first that claims it.</summary>
    public static MonitorPart[] For(Player player) =>
    [
        new MusicPart(player),
        new SoundCheckPart(player),
        new SchemaPart(),
        new PatchesPart(player),
        new ControlsPart(player),
    ];
}
