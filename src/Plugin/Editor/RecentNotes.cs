using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Editor;

/// <summary>A note as it was sent. Its end is infinite while it sounds.</summary>
internal record struct RecentNote(long Id, int Key, int Stream, double OnsetSeconds, double EndSeconds);

/// <summary>The take's last notes, kept up to date for the roll and the tuner.</summary>
internal sealed class RecentNotes(Take take)
{
    /// <summary>Ids count up, so a note keeps its place until this many more have begun.</summary>
    public const int Places = 512;

    private readonly RecentNote[] notes = new RecentNote[Places];
    private long nextEvent;

    public ReadOnlySpan<RecentNote> All => notes;

    public RecentNote Newest => notes[take.LastNoteId % Places];

    public static int PlaceOf(long noteId) => (int)(noteId & (Places - 1));

    public void Update()
    {
        for (nextEvent = Math.Max(nextEvent, take.Events.Count - (4 * Places)); take.Events.TryRead(nextEvent, out var kept); nextEvent++)
        {
            var report = kept.Event;
            ref var note = ref notes[PlaceOf(report.NoteId)];
            if (report.Kind == NoteEventKind.On)
            {
                note = new(report.NoteId, report.Key, report.Stream, report.TimeSeconds, double.PositiveInfinity);
            }
            else if (report.Kind == NoteEventKind.Off && note.Id == report.NoteId)
            {
                note.EndSeconds = report.TimeSeconds;
            }
        }
    }
}
