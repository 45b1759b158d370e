using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Midi;

/// <summary>Sounds a performer's notes on MIDI's channels and keys, with their bends and expression.</summary>
internal sealed class Keyboard(ChannelState[] channels, MessageBuffer output)
{
    /// <summary>The note before a new one usually ends within this time, and must not be struck again just for that.</summary>
    private const double LiftSeconds = 0.08;

    private readonly HeldNotes held = new(Playing.Performer.MostNotes);
    private MidiLayout layout;
    private long releases;

    public ref MidiLayout Layout => ref layout;

    public bool IsSilent => held.Count == 0;

    /// <summary>The controller that carries each channel's loudness. In MPE that is the manager's, beside each note's pressure.</summary>
    private int? LoudnessController => (int)layout.Values[SettingTable.Expression] switch
    {
        SettingTable.NoExpression => null,
        SettingTable.PressureExpression when layout.Mode == MidiMode.Mpe => null,
        var controller => controller,
    };

    /// <param name="events">On, Pitch and Off.</param>
    /// <param name="isPedalled">Whether a line may pile up into chords.</param>
    public void Play(ReadOnlySpan<NoteEvent> events, bool isPedalled)
    {
        bool hasChords = layout.SharesChannels || (isPedalled && layout.Mode != MidiMode.Mpe);
        foreach (ref readonly var report in events)
        {
            if (report.Kind == NoteEventKind.On)
            {
                Begin(report, hasChords);
            }
            else if (report.Kind == NoteEventKind.Pitch)
            {
                Follow(held.IndexOf(report.NoteId), report, hasChords);
            }
            else
            {
                Release(held.IndexOf(report.NoteId));
            }
        }
    }

    private void Begin(in NoteEvent note, bool hasChords)
    {
        int channel = layout.Mode == MidiMode.Mpe ? QuietestMemberChannel() : layout.Channel(layout.PlaceOf(note));
        held.Add(new(note.NoteId, channel, Math.Clamp(note.Velocity, 1, 127)) { Pitch = note.OutputPitch, LevelDb = note.LevelDb });
        bool isInChord = hasChords && !note.IsSlurred && held.CountOn(channel) > 1;
        if (isInChord && layout.BendRangeSemitones > 0 && held.CountOn(channel) == 2)
        {
            LiftBentNote(channel, note.SentSeconds);
        }

        // On a shared channel a note begins unbent, since it may be the first of a chord.
        bool isAlone = held.CountOn(channel) == (note.IsSlurred ? 2 : 1);
        Strike(ref held[held.Count - 1], note.Key, note, mayBend: !layout.SharesChannels && (!hasChords || isAlone));
    }

    /// <summary>A chord cannot bend. A note that had the channel bent goes silent, and comes back on its new key if it lasts.</summary>
    private void LiftBentNote(int channel, double nowSeconds)
    {
        for (int i = 0; i < held.Count; i++)
        {
            if (held[i].Channel == channel && held[i].IsOffItsKey)
            {
                Lift(ref held[i]);
                held[i].LiftedSeconds = nowSeconds;
            }
        }
    }

    private void Strike(ref HeldNote note, int key, in NoteEvent report, bool mayBend)
    {
        // Synths disagree on what two note-ons of one key mean. So a unison strikes the key again, and its last note lifts it.
        if (held.Holds(note.Channel, key))
        {
            output.Add(MidiMessage.NoteOff(note.Channel, key));
        }

        var channel = channels[note.Channel - 1];
        channel.BeginNote(layout, mayBend ? note.Pitch - key : 0, report.SentSeconds);
        if (layout.Mode == MidiMode.Mpe)
        {
            channel.BeginTouch(layout, report);
        }

        if (LoudnessController is int controller)
        {
            LoudnessChannel(note).BeginLoudness(controller, LoudnessAround(note), report);
        }

        output.Add(MidiMessage.NoteOn(note.Channel, note.Key = key, note.Velocity));
    }

    private void Lift(ref HeldNote note)
    {
        (int key, note.Key) = (note.Key, HeldNote.NoKey);
        LiftKey(note.Channel, key);
    }

    private void LiftKey(int channel, int key)
    {
        if (key != HeldNote.NoKey && !held.Holds(channel, key))
        {
            output.Add(MidiMessage.NoteOff(channel, key));
        }
    }

    // The fewest notes, then the longest since a note-off, so that a release tail is not bent by the next note.
    private int QuietestMemberChannel()
    {
        int best = 0;
        (int Notes, long ReleaseOrder) bestUse = (int.MaxValue, 0);
        for (int place = 2; place <= layout.ChannelCount; place++)
        {
            int channel = layout.Channel(place);
            (int Notes, long ReleaseOrder) use = (held.CountOn(channel), channels[channel - 1].ReleaseOrder);
            if (use.Notes < bestUse.Notes || (use.Notes == bestUse.Notes && use.ReleaseOrder < bestUse.ReleaseOrder))
            {
                (best, bestUse) = (channel, use);
            }
        }

        return best;
    }

    private void Follow(int index, in NoteEvent report, bool hasChords)
    {
        ref var note = ref held[index];
        (note.Pitch, note.LevelDb) = (report.OutputPitch, report.LevelDb);

        // Where one line overlaps itself, the newest note has the channel.
        bool isNewest = held.CountOn(note.Channel, index) == 1, hasChannel = hasChords ? held.CountOn(note.Channel) == 1 : isNewest;
        bool isWaiting = note.Key == HeldNote.NoKey && report.SentSeconds - note.LiftedSeconds < LiftSeconds;
        int key = (hasChannel || hasChords) && !isWaiting ? note.KeyFor(report, hasChannel ? layout.BendRangeSemitones : 0) : note.Key;
        if (key != note.Key)
        {
            Move(ref note, key, report, hasChannel);
        }
        else if (isNewest)
        {
            Express(note, report, mayBend: hasChannel && note.Key != HeldNote.NoKey);
        }
    }

    private void Move(ref HeldNote note, int key, in NoteEvent report, bool hasChannel)
    {
        int lastKey = note.Key;
        if (!(hasChannel && layout.JoinsSlides))
        {
            Lift(ref note);
            lastKey = HeldNote.NoKey;
        }

        Strike(ref note, key, report with { IsSlurred = true }, mayBend: hasChannel);
        LiftKey(note.Channel, lastKey);
    }

    private void Express(in HeldNote note, in NoteEvent report, bool mayBend)
    {
        var channel = channels[note.Channel - 1];
        int busyChannels =
            Math.Min(held.Count, MidiChannels.Count) + (layout.Mode == MidiMode.Mpe && LoudnessController is not null ? 1 : 0);
        bool isDue = channel.TryBeginUpdate(report.SentSeconds, busyChannels);
        if (isDue && mayBend)
        {
            channel.FollowBend(layout, note.Pitch - note.Key);
        }

        if (isDue && layout.Mode == MidiMode.Mpe)
        {
            channel.FollowTouch(layout, report);
        }

        var carrier = LoudnessChannel(note);
        bool isLast = note.Id == held[held.Count - 1].Id;
        if (LoudnessController is not null
            && (carrier == channel ? isDue : isLast && carrier.TryBeginUpdate(report.SentSeconds, busyChannels)))
        {
            carrier.FollowLoudness(LoudnessAround(note), report.SentSeconds);
        }
    }

    private ChannelState LoudnessChannel(in HeldNote note) =>
        channels[(layout.Mode == MidiMode.Mpe ? MidiChannels.MpeManager : note.Channel) - 1];

    private int LoudnessAround(in HeldNote note) =>
        Expression.Loudness(held.LevelDb(layout.Mode == MidiMode.Mpe ? null : note.Channel), layout);

    private void Release(int index)
    {
        int channel = held[index].Channel;
        Lift(ref held[index]);
        held.RemoveAt(index);
        channels[channel - 1].ReleaseOrder = ++releases;
        if (held.CountOn(channel) == 0)
        {
            channels[channel - 1].BeginTail();
        }
    }
}
