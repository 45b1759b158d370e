using RealtimePitch.Monitor.Music;
using RealtimePitch.Monitor.Rehearsal;

namespace RealtimePitch.Monitor;

internal static class Parts
{
    /// <summary>A control or a route goes to the first that claims it.</summary>
    public static MonitorPart[] For(Player player)
    {
        var recordings = new RecordingPart(player);
        var review = new ReviewPart(player, recordings);
        return
        [
            new MusicPart(player, review),
            review,
            recordings,
            new LineUpPart(player),
            new SoundCheckPart(player),
            new SchemaPart(),
            new PatchesPart(player),
            new ControlsPart(player),
        ];
    }
}
