using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Files.Outputs;

/// <summary>Notes' records and their contours, used again once their last holder lets go. It grows when it runs out.</summary>
internal sealed class NotePool
{
    /// <summary>Notes wait 35 s to settle, and longer only behind one that still sounds.</summary>
    public const int ReservedNotes = 4096;

    private const int PointsPerNote = 256;

    private readonly Stack<NoteRecord> spare = [];
    private readonly ContourStore contours = new();

    public void Reserve()
    {
        contours.Reserve(ReservedNotes, ReservedNotes * PointsPerNote);
        while (spare.Count < ReservedNotes)
        {
            spare.Push(new(this, contours));
        }
    }

    public NoteRecord Rent(in NoteEvent on)
    {
        var note = spare.Count > 0 ? spare.Pop() : new(this, contours);
        note.Begin(on);
        return note;
    }

    public void Return(NoteRecord note) => spare.Push(note);
}
