using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Monitor.Rehearsal;

namespace RealtimePitch.Monitor.Music;

/// <summary>What is being played: the roll's notes and the cards.</summary>
internal sealed class MusicPart : MonitorPart
{
    private readonly Listener listener = new();
    private readonly Player player;

    public MusicPart(Player player, ReviewPart review)
    {
        this.player = player;
        review.Restarted += listener.RestartAverages;
    }

    public override void Hear(ReadOnlySpan<NoteEvent> events) => listener.Consume(events);

    public override void SettingsChanged(Settings before, Settings now) => listener.Follow(before.Engine, now.Engine, player.Seconds);

    public override void Finish() => listener.Finish();

    public override void WriteFrame(Utf8JsonWriter json) =>
        listener.WriteFrame(json, player.TuningHz, player.Settings.Values, player.Seconds);
}
