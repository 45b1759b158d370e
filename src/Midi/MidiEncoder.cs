using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>
/// Note events in, MIDI messages out. On each channel and key, note-ons and note-offs strictly alternate.
/// One thread at a time may use an encoder. Only the constructor allocates; a returned span is valid until the next call.
/// </summary>
public sealed class MidiEncoder
{
    private const int MostNotes = EngineOptions.MaxStreams * EngineOptions.MaxNotes;
    private const int MostSetUpMessages = 16 * MidiChannels.Count;

    // A synth is often connected after the port has opened, so the set-up is repeated when playing resumes after a rest.
    private const double LongRestSeconds = 2;

    // The note before a new one usually ends within this time, and must not be struck again just for that.
    private const double LiftSeconds = 0.08;

    private readonly MessageBuffer output = new(MostNotes + MostSetUpMessages);
    private readonly HeldNotes held = new(MostNotes);
    private readonly ChannelState[] channels;
    private MidiLayout layout;
    private int mutedStreams;
    private long releases;
    private double lastOffSeconds = double.NegativeInfinity;

    /// <summary>An encoder that holds no notes.</summary>
    public MidiEncoder() => channels = [.. Enumerable.Range(1, MidiChannels.Count).Select(number => new ChannelState(number, output))];

    /// <summary>Ends every note, then sets the receiver up for a layout. Until the first call, all goes unbent to channel 1.</summary>
    public ReadOnlySpan<MidiMessage> Start(MidiLayout newLayout)
    {
        ReleaseEverything();
        if (layout.Mode == MidiMode.Mpe && newLayout.Mode != MidiMode.Mpe)
        {
            output.AddMpeZone(0);
        }

        layout = newLayout;
        if (layout.Mode == MidiMode.Mpe)
        {
            output.AddMpeZone(MidiChannels.Count - 1);
        }

        // Each channel's bend range goes out with its first note, which leaves unused channels to other players.
        lastOffSeconds = double.NegativeInfinity;
        return output.Take();
    }

    /// <summary>Changes the bends or their range while the notes go on. With other channels, it is <see cref="Start"/>.</summary>
    public ReadOnlySpan<MidiMessage> Adjust(MidiLayout newLayout)
    {
        if ((newLayout.Mode, newLayout.OneNotePerChannel) != (layout.Mode, layout.OneNotePerChannel))
        {
            return Start(newLayout);
        }

        if (newLayout.BendRangeSemitones != layout.BendRangeSemitones)
        {
            foreach (var channel in channels)
            {
                channel.ChangeRange(newLayout);
            }
        }

        layout = newLayout;
        return output.Take();
    }

    /// <summary>Call after each hop's events, also where there are none: it centres a bend once its note has died away.</summary>
    public ReadOnlySpan<MidiMessage> EndHop()
    {
        foreach (var channel in channels)
        {
            channel.EndHop();
        }

        return output.Take();
    }

    /// <summary>The messages for one event; often none.</summary>
    public ReadOnlySpan<MidiMessage> Encode(in NoteEvent note)
    {
        if (note.Kind == NoteEventKind.On)
        {
            Begin(note);
        }
        else if (note.Kind == NoteEventKind.Pitch && held.IndexOf(note.NoteId) is >= 0 and int sounding)
        {
            Follow(sounding, note);
        }
        else if (note.Kind == NoteEventKind.Off && held.IndexOf(note.NoteId) is >= 0 and int index)
        {
            Release(index);
            lastOffSeconds = note.SentSeconds;
        }

        return output.Take();
    }

    /// <summary>Ends every note and centres every bend. Later events of those notes are ignored.</summary>
    public ReadOnlySpan<MidiMessage> ReleaseAll()
    {
        ReleaseEverything();
        return output.Take();
    }

    /// <summary>As <see cref="ReleaseAll"/>, and also lifts the pedal and silences all sixteen channels.</summary>
    public ReadOnlySpan<MidiMessage> Panic()
    {
        ReleaseEverything();
        for (int channel = 1; channel <= MidiChannels.Count; channel++)
        {
            output.AddSilence(channel);
        }

        lastOffSeconds = double.NegativeInfinity;
        return output.Take();
    }

    /// <summary>As <see cref="ReleaseAll"/>, and All Notes Off on the layout's channels, for notes that an earlier run left there.</summary>
    public ReadOnlySpan<MidiMessage> Silence()
    {
        ReleaseEverything();
        for (int channel = 1; channel <= (layout.Mode == MidiMode.Single ? 1 : MidiChannels.Count); channel++)
        {
            if (channel != MidiChannels.Drums)
            {
                output.Add(MidiMessage.Control(channel, 123, 0));
            }
        }

        return output.Take();
    }

    /// <summary>Ends the notes of the streams whose bit (1 &lt;&lt; stream) is set, and sends no more of theirs.</summary>
    public ReadOnlySpan<MidiMessage> Mute(int streamBits)
    {
        mutedStreams = streamBits;
        for (int i = held.Count - 1; i >= 0; i--)
        {
            if (IsMuted(held[i].Stream))
            {
                Release(i);
            }
        }

        return output.Take();
    }

    private bool IsMuted(int stream) => (mutedStreams & (1 << stream)) != 0;

    private void Begin(in NoteEvent note)
    {
        if (note.Key is < 0 or > 127 || IsMuted(note.Stream) || held.IsFull)
        {
            return;
        }

        if (held.Count == 0 && note.SentSeconds - lastOffSeconds >= LongRestSeconds)
        {
            RepeatSetUp();
        }

        int channel = layout.Mode switch
        {
            MidiMode.Mpe => QuietestMemberChannel(),
            MidiMode.Streams => MidiChannels.ForStream(note.Stream),
            _ => 1,
        };

        held.Add(new(note.NoteId, note.Stream, channel, Math.Clamp(note.Velocity, 1, 127)) { Pitch = note.OutputPitch });
        if (layout.SharesChannels && layout.BendRangeSemitones > 0 && held.CountOn(channel) == 2)
        {
            LiftBentNote(channel, note.SentSeconds);
        }

        // On a shared channel a note begins unbent, since it may be the first of a chord.
        Strike(ref held[held.Count - 1], note.Key, note, mayBend: !layout.SharesChannels);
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

        channels[note.Channel - 1].BeginNote(layout, mayBend ? note.Pitch - key : 0, report.LevelDb, report.SentSeconds);
        output.Add(MidiMessage.NoteOn(note.Channel, note.Key = key, note.Velocity));
    }

    private void Lift(ref HeldNote note)
    {
        (int key, note.Key) = (note.Key, HeldNote.NoKey);
        if (key != HeldNote.NoKey && !held.Holds(note.Channel, key))
        {
            output.Add(MidiMessage.NoteOff(note.Channel, key));
        }
    }

    private void RepeatSetUp()
    {
        if (layout.Mode == MidiMode.Mpe)
        {
            output.AddMpeZone(MidiChannels.Count - 1);
        }

        foreach (var channel in channels)
        {
            channel.IsAnnounced = false;
        }
    }

    // The fewest notes, then the longest since a note-off, so that a release tail is not bent by the next note.
    // The drum channel is left out for the sake of General MIDI synths.
    private int QuietestMemberChannel()
    {
        int best = 0;
        (int Notes, long ReleaseOrder) bestUse = (int.MaxValue, 0);
        for (int member = 2; member <= EngineOptions.MaxStreams; member++)
        {
            int channel = MidiChannels.ForStream(member);
            (int Notes, long ReleaseOrder) use = (held.CountOn(channel), channels[channel - 1].ReleaseOrder);
            if (use.Notes < bestUse.Notes || (use.Notes == bestUse.Notes && use.ReleaseOrder < bestUse.ReleaseOrder))
            {
                (best, bestUse) = (channel, use);
            }
        }

        return best;
    }

    private void Follow(int index, in NoteEvent report)
    {
        ref var note = ref held[index];
        note.Pitch = report.OutputPitch;

        // Where one line overlaps itself, the newest note has the channel.
        bool hasChannel = held.CountOn(note.Channel, layout.SharesChannels ? 0 : index) == 1;
        if (!(hasChannel || layout.SharesChannels) || (note.Key == HeldNote.NoKey && report.SentSeconds - note.LiftedSeconds < LiftSeconds))
        {
            return;
        }

        var channel = channels[note.Channel - 1];
        int key = note.KeyFor(report, hasChannel ? layout.BendRangeSemitones : 0);
        if (key != note.Key)
        {
            Lift(ref note);
            Strike(ref note, key, report, mayBend: hasChannel);
        }
        else if (hasChannel && key != HeldNote.NoKey && channel.IsDue(report.SentSeconds, Math.Min(held.Count, MidiChannels.Count)))
        {
            channel.FollowNote(layout, note.Pitch - key, report.LevelDb, report.SentSeconds);
        }
    }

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

    private void ReleaseEverything()
    {
        while (held.Count > 0)
        {
            Release(held.Count - 1);
        }

        foreach (var channel in channels)
        {
            channel.ReturnToRest();
        }
    }
}
