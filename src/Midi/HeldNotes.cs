using System.Runtime.InteropServices;

namespace RealtimePitch.Midi;

/// <summary>The notes that the receiver is playing, oldest first.</summary>
internal sealed class HeldNotes(int capacity)
{
    private readonly List<HeldNote> notes = new(capacity);

    public int Count => notes.Count;

    public ref HeldNote this[int index] => ref CollectionsMarshal.AsSpan(notes)[index];

    public void Add(HeldNote note) => notes.Add(note);

    public void RemoveAt(int index) => notes.RemoveAt(index);

    public int IndexOf(long id)
    {
        int index = notes.Count - 1;
        while (index >= 0 && notes[index].Id != id)
        {
            index--;
        }

        return index;
    }

    public bool Holds(int channel, int key)
    {
        foreach (var note in notes)
        {
            if (note.Channel == channel && note.Key == key)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The notes on a channel, from the one at <paramref name="firstIndex"/> to the newest.</summary>
    public int CountOn(int channel, int firstIndex = 0)
    {
        int count = 0;
        for (int i = firstIndex; i < notes.Count; i++)
        {
            count += notes[i].Channel == channel ? 1 : 0;
        }

        return count;
    }

    /// <summary>The summed power of the notes on a channel, or on all.</summary>
    public float LevelDb(int? channel)
    {
        float power = 0;
        foreach (var note in notes)
        {
            power += note.Channel == (channel ?? note.Channel) ? float.Exp10(note.LevelDb / 10) : 0;
        }

        return 10 * MathF.Log10(power);
    }
}
