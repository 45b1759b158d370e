using RealtimePitch.Dsp;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Monitor.Music;

/// <summary>The settled notes of the last ten minutes; the oldest go first if there are more than 50,000.</summary>
internal sealed class RecentNotes
{
    private const double WindowSeconds = 600;
    private const int MaxNotes = 50_000;

    private readonly Queue<NoteEvent> notes = new();

    /// <summary>
    /// A MIDI file of the window that ends at <paramref name="nowSeconds"/>. Notes that cross its edges are cut there.
    /// </summary>
    public static byte[] ToMidi(IEnumerable<NoteEvent> notes, double nowSeconds)
    {
        double start = Math.Max(0, nowSeconds - WindowSeconds);
        using var builder = new MidiFileBuilder();
        foreach (var note in notes.Where(note => note.EndSeconds > start).OrderBy(note => note.TimeSeconds))
        {
            builder.Add(note with
            {
                TimeSeconds = Math.Max(0, note.TimeSeconds - start),
                EndSeconds = Math.Min(note.EndSeconds, nowSeconds) - start,
            });
        }

        using var file = new MemoryStream();
        builder.WriteTo(file);
        return file.ToArray();
    }

    public void Add(in NoteEvent settled)
    {
        notes.Enqueue(settled);
        while (notes.Count > MaxNotes || notes.Peek().EndSeconds < settled.EndSeconds - WindowSeconds)
        {
            notes.Dequeue();
        }
    }

    public List<NoteEvent> Copy() => [.. notes];
}
