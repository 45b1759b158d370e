namespace RealtimePitch.Dsp.Tracking;

/// <summary>A short list of notes in the order they began, with fixed room.</summary>
internal sealed class NoteList(int capacity)
{
    private readonly TrackedNote[] notes = new TrackedNote[capacity];

    public int Count { get; private set; }

    public ReadOnlySpan<TrackedNote> All => notes.AsSpan(0, Count);

    public void Add(TrackedNote note) => notes[Count++] = note;

    public void Remove(TrackedNote note)
    {
        int at = 0;
        while (notes[at] != note)
        {
            at++;
        }

        notes.AsSpan(at + 1, --Count - at).CopyTo(notes.AsSpan(at));
    }

    /// <summary>The note that follows this key, or a neighbouring key at this pitch.</summary>
    public TrackedNote? At(int keyIndex, float pitch)
    {
        TrackedNote? neighbour = null;
        foreach (var note in All)
        {
            if (note.KeyIndex == keyIndex)
            {
                return note;
            }

            if (Math.Abs(note.KeyIndex - keyIndex) == 1 && Math.Abs(note.Pitch - pitch) < TrackedNote.SameNoteSemitones)
            {
                neighbour = note;
            }
        }

        return neighbour;
    }

    public TrackedNote Weakest()
    {
        var weakest = notes[0];
        foreach (var note in All)
        {
            weakest = note.Support < weakest.Support ? note : weakest;
        }

        return weakest;
    }
}
