using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Files.Outputs;

/// <summary>A row for every note-on that was sent, with what was sent, what was settled and whether the MIDI file kept it.</summary>
internal sealed class NotesCsv : INoteConsumer
{
    private readonly Stream destination;
    private readonly EditedNotes notes;

    public NotesCsv(Stream destination, MidiFileOptions options)
    {
        (this.destination, notes) = (destination, new(new NoteWriter(options) { Decide = WriteRow }));
        destination.Write("onset,offset,key,pitch,velocity,stream,instrument,on_sent,off_sent,stream_sent,kept\n"u8);
    }

    public void Reserve() => notes.Reserve();

    public void Consume(ReadOnlySpan<NoteEvent> events) => notes.Consume(events);

    public void Finish()
    {
        notes.Finish();
        destination.Flush();
    }

    private void WriteRow(NoteRecord note, bool isKept)
    {
        var (on, settled) = (note.On, note.Estimate);
        if (note.WasSent)
        {
            destination.Put(settled.TimeSeconds, "F4", ","u8).Put(settled.EndSeconds, "F4", ","u8).Put(on.Key, ","u8)
                .Put(settled.Pitch, "F3", ","u8).Put(on.Velocity, ","u8).Put(settled.Stream, ","u8);
            CsvText.WriteCell(destination, settled.Instrument ?? "");
            destination.Put(","u8).Put(on.SentSeconds, "F4", ","u8).Put(note.OffSentSeconds, "F4", ","u8).Put(on.Stream, ","u8)
                .Put(isKept ? "1\n"u8 : "0\n"u8);
        }
    }
}
