using RealtimePitch.Dsp;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// A JSON line for each note-on and note-off, flushed at once. Its time is when it was sent, so it never decreases.
/// </summary>
internal sealed class EventLines(Stream destination) : INoteConsumer
{
    private double seconds;

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var note in events)
        {
            if (note.Kind is NoteEventKind.On or NoteEventKind.Off)
            {
                // Several engines' clocks may be a hop apart.
                seconds = Math.Max(seconds, note.SentSeconds);
                destination.Put(note.Kind == NoteEventKind.On ? "{\"type\":\"on\",\"time\":"u8 : "{\"type\":\"off\",\"time\":"u8)
                    .Put(seconds, "F4", ",\"key\":"u8).Put(note.Key, ",\"velocity\":"u8).Put(note.Velocity, ",\"stream\":"u8)
                    .Put(note.Stream, "}\n"u8).Flush();
            }
        }
    }

    public void Finish() => destination.Flush();
}
