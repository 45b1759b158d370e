using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Files.Outputs;

/// <summary>An output that is made from the MIDI file's notes when the music is over.</summary>
internal abstract class SheetOutput : INoteConsumer, IDisposable
{
    private readonly EditedNotes notes;

    protected SheetOutput(MidiFileOptions options)
    {
        Sheet = new(options);
        notes = new(options, Sheet.Add);
    }

    public Sheet Sheet { get; }

    public void Reserve()
    {
        notes.Reserve();
        Sheet.Reserve();
    }

    public void Consume(ReadOnlySpan<NoteEvent> events) => notes.Consume(events);

    public void Finish()
    {
        notes.Finish();
        Sheet.Close();
        Write(Sheet);
    }

    public void Dispose() => Sheet.Dispose();

    protected abstract void Write(Sheet sheet);
}
