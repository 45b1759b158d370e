using RealtimePitch.Dsp;

namespace RealtimePitch.Midi.Playing;

/// <summary>
/// The notes that were played in, those to be sounded out, as On, Pitch and Off events: mute, priority, legato, sustain and freeze.
/// An On that <see cref="NoteEvent.IsSlurred"/> is followed at once by the Off of the note that it takes over from.
/// One thread at a time may use it. Only the constructor allocates; a returned span is valid until the next call.
/// </summary>
public sealed class Performer
{
    /// <summary>Further notes are left out.</summary>
    internal const int MostNotes = EngineOptions.MaxStreams * EngineOptions.MaxNotes;

    /// <summary>Past this, the sustain pedal lets its oldest note go.</summary>
    private const int MostSustained = 32;

    /// <summary>A chord's notes end within this time of each other, and those that are last must not be struck for it.</summary>
    private const double ChordEndSeconds = 0.08;

    /// <summary>A note that is younger belongs to a new chord, and need not wait for that.</summary>
    private const double NewChordSeconds = 0.15;

    /// <summary>In a slur, the next note is heard up to this many hops after the last has faded.</summary>
    private const int SlurHops = 6;

    private readonly PlayedNote[] notes = new PlayedNote[MostNotes];
    private readonly NoteEvent[] output = new NoteEvent[2 * MostNotes];
    private int count;
    private int written;
    private int mutedStreams;
    private bool isSustaining;
    private bool isFreezing;
    private NotePriority priority;
    private bool isLegato;
    private double nowSeconds;
    private double lastOffSeconds;

    /// <summary>Whether a pedal is down, so that even one player may sound a chord.</summary>
    internal bool IsHolding => isSustaining || isFreezing;

    /// <summary>Takes the layout's priority and legato. A note that sounds goes on until another wins its place.</summary>
    public void Adjust(in MidiLayout layout) => (priority, isLegato) = (layout.Priority, layout.IsLegato);

    /// <summary>Whether it has had this note's On, and not yet its end.</summary>
    public bool Follows(long noteId) => IndexOf(noteId) >= 0;

    /// <summary>What to sound for one of the engine's events; often the same.</summary>
    public ReadOnlySpan<NoteEvent> Take(in NoteEvent report)
    {
        nowSeconds = report.SentSeconds;
        if (report.Kind == NoteEventKind.On)
        {
            Begin(report);
        }
        else if (report.Kind == NoteEventKind.Pitch && IndexOf(report.NoteId) is >= 0 and int index && !notes[index].IsFrozen)
        {
            notes[index].Follow(report);
            if (notes[index].IsSent)
            {
                output[written++] = report;
            }
        }
        else if (report.Kind == NoteEventKind.Off && IndexOf(report.NoteId) is >= 0 and int ended)
        {
            (notes[ended].IsPlayed, lastOffSeconds) = (false, nowSeconds);
            notes[ended].SlurHops = isLegato && report.IsSlurred && notes[ended].IsSent ? SlurHops + 1 : 0;
            if (!IsWanted(notes[ended]))
            {
                Drop(ended);
            }
        }

        return TakeOutput();
    }

    /// <summary>
    /// Call after each hop's events. Priority chooses among all of them, and the notes that a pedal holds report their pitch.
    /// </summary>
    public ReadOnlySpan<NoteEvent> EndHop()
    {
        if (priority != NotePriority.Off)
        {
            SendWinner();
        }

        AwaitSlurs(hops: 1);
        foreach (ref readonly var note in notes.AsSpan(0, count))
        {
            if (note.IsSent && (note.IsFrozen || (isSustaining && !note.IsPlayed)))
            {
                output[written++] = note.Report with { Kind = NoteEventKind.Pitch, SentSeconds = nowSeconds };
            }
        }

        nowSeconds += PitchEngine.HopSeconds;
        return TakeOutput();
    }

    /// <summary>Call when the audio has stopped coming: no note waits for a slur any longer. Those that a pedal holds go on.</summary>
    public ReadOnlySpan<NoteEvent> Stall()
    {
        AwaitSlurs(SlurHops + 1);
        return TakeOutput();
    }

    /// <summary>Where the pedals are now.</summary>
    /// <param name="sustain">While it is down, no note ends.</param>
    /// <param name="freeze">The notes that sound as it goes down stay as they are until it comes up; later ones play over them.</param>
    public ReadOnlySpan<NoteEvent> Pedal(bool sustain, bool freeze)
    {
        if ((sustain, freeze) != (isSustaining, isFreezing))
        {
            foreach (ref var note in notes.AsSpan(0, count))
            {
                note.IsFrozen = freeze && (isFreezing ? note.IsFrozen : note.IsSent);
            }

            (isSustaining, isFreezing) = (sustain, freeze);
            DropUnwanted();
        }

        return TakeOutput();
    }

    /// <summary>Ends the notes of the streams whose bit (1 &lt;&lt; stream) is set, and sends no more of theirs.</summary>
    public ReadOnlySpan<NoteEvent> Mute(int streamBits)
    {
        mutedStreams = streamBits;
        DropStreams(streamBits);
        return TakeOutput();
    }

    /// <summary>Ends every note, whatever the pedals do. Later events of those notes are ignored.</summary>
    public ReadOnlySpan<NoteEvent> ReleaseAll()
    {
        DropStreams(~0);
        return TakeOutput();
    }

    private ReadOnlySpan<NoteEvent> TakeOutput()
    {
        var taken = output.AsSpan(0, written);
        written = 0;
        return taken;
    }

    private int IndexOf(long noteId)
    {
        int index = count - 1;
        while (index >= 0 && !(notes[index].IsPlayed && notes[index].Report.NoteId == noteId))
        {
            index--;
        }

        return index;
    }

    private bool IsWanted(in PlayedNote note) =>
        note.IsFrozen || (!note.HasGivenWay && (note.IsPlayed || note.SlurHops > 0 || (isSustaining && note.IsSent)));

    private void Begin(in NoteEvent report)
    {
        if (count == MostNotes)
        {
            DropUnwanted();
        }

        if (report.Key is >= 0 and <= 127 && (mutedStreams & (1 << report.Stream)) == 0 && count < MostNotes)
        {
            notes[count++] = new(report, nowSeconds, report.IsSlurred);
            if (priority == NotePriority.Off)
            {
                Send(count - 1, report.IsSlurred);
            }
        }
    }

    private void AwaitSlurs(int hops)
    {
        foreach (ref var note in notes.AsSpan(0, count))
        {
            note.SlurHops = Math.Max(0, note.SlurHops - hops);
        }

        DropUnwanted();
    }

    private void SendWinner()
    {
        int winner = -1;
        for (int i = 0; i < count; i++)
        {
            bool wins = winner < 0 || priority == NotePriority.Last
                || (priority == NotePriority.Lowest ? notes[i].Key < notes[winner].Key : notes[i].Key > notes[winner].Key);
            winner = notes[i] is { IsPlayed: true, IsFrozen: false } && wins ? i : winner;
        }

        if (winner >= 0 && !notes[winner].IsSent)
        {
            bool isNew = nowSeconds - notes[winner].BeganSeconds < NewChordSeconds;
            if (isNew || nowSeconds - lastOffSeconds >= ChordEndSeconds)
            {
                Send(winner, notes[winner].IsSlurred || !isNew);
            }
        }
    }

    /// <summary>The notes whose place it takes end before it, but for the one that it is slurred from.</summary>
    private void Send(int index, bool isSlurred)
    {
        var on = notes[index].Report with { Kind = NoteEventKind.On, Key = notes[index].Key, KeyShift = 0, SentSeconds = nowSeconds };
        int from = -1;
        for (int i = count - 1, sustained = 0; i >= 0; i--)
        {
            ref var other = ref notes[i];
            bool isAlternative = priority != NotePriority.Off, isSamePlayer = isAlternative || other.Report.Stream == on.Stream;
            bool isSameKey = other.Key == on.Key || other.Report.Key == on.Key;
            if (!other.IsSent || other.IsFrozen)
            {
                continue;
            }

            other.SlurHops = isSamePlayer ? 0 : other.SlurHops;
            other.HasGivenWay |= isAlternative || (!other.IsPlayed && ((isSamePlayer && isSameKey) || ++sustained > MostSustained));
            if (!IsWanted(other) && isLegato && isSlurred && isSamePlayer && !isSameKey && from < 0)
            {
                from = i;
            }
            else if (!IsWanted(other) && (isSamePlayer || other.HasGivenWay))
            {
                Lift(ref other);
            }
        }

        notes[index].IsSent = true;
        output[written++] = on with { IsSlurred = from >= 0 };
        if (from >= 0)
        {
            Lift(ref notes[from]);
        }
    }

    /// <summary>If it is still played, it may win its place back.</summary>
    private void Lift(ref PlayedNote note)
    {
        if (note.IsSent)
        {
            output[written++] = note.Report with { Kind = NoteEventKind.Off, SentSeconds = nowSeconds, IsSlurred = false };
        }

        (note.IsSent, note.HasGivenWay, note.SlurHops) = (false, false, 0);
    }

    private void Drop(int index)
    {
        Lift(ref notes[index]);
        notes.AsSpan(index + 1, --count - index).CopyTo(notes.AsSpan(index));
    }

    private void DropUnwanted()
    {
        for (int i = count - 1; i >= 0; i--)
        {
            if (!IsWanted(notes[i]))
            {
                Drop(i);
            }
        }
    }

    private void DropStreams(int streamBits)
    {
        for (int i = count - 1; i >= 0; i--)
        {
            if ((streamBits & (1 << notes[i].Report.Stream)) != 0)
            {
                Drop(i);
            }
        }
    }
}
