using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi.Playing;

namespace RealtimePitch.Midi;

/// <summary>
/// Note events in, MIDI messages out: a <see cref="Performer"/> says what sounds, and a keyboard where. On each channel and key,
/// note-ons and note-offs strictly alternate. One thread at a time may use an encoder. Only the constructor allocates; a returned span
/// is valid until the next call.
/// </summary>
public sealed class MidiEncoder
{
    /// <summary>A note that moves to another key: two note-offs, a bend, three controllers and a note-on.</summary>
    private const int MostMessagesPerNote = 7;
    private const int MostSetUpMessages = 16 * MidiChannels.Count;

    /// <summary>Two seconds. A synth is often connected after the port has opened, so the set-up is repeated after such a rest.</summary>
    private const int LongRestHops = 250;

    private readonly MessageBuffer output = new(MostMessagesPerNote * Performer.MostNotes + MostSetUpMessages);
    private readonly Performer performer = new();
    private readonly ChannelState[] channels;
    private readonly Keyboard keyboard;
    private int restHops;

    /// <summary>The time of the events that no <see cref="EndHop"/> has followed yet.</summary>
    private double openHopSeconds = double.PositiveInfinity;

    /// <summary>An encoder that holds no notes.</summary>
    public MidiEncoder()
    {
        channels = [.. Enumerable.Range(1, MidiChannels.Count).Select(number => new ChannelState(number, output))];
        keyboard = new(channels, output);
    }

    private ref MidiLayout Layout => ref keyboard.Layout;

    private ChannelState Manager => channels[MidiChannels.MpeManager - 1];

    /// <summary>
    /// Ends every note, then sets the receiver up for a layout; the RPNs follow over the next hops. Until the first call, all goes unbent
    /// to channel 1.
    /// </summary>
    public ReadOnlySpan<MidiMessage> Start(MidiLayout newLayout)
    {
        ReleaseEverything();
        if (Layout.Mode == MidiMode.Mpe && newLayout.Mode != MidiMode.Mpe)
        {
            Manager.AnnounceZone(0);
        }

        performer.Adjust(Layout = newLayout);
        SendProgram();
        RepeatSetUp();
        return output.Take();
    }

    /// <summary>
    /// Changes the layout while the notes go on, each on the channel that it began on. In another mode it is <see cref="Start"/>.
    /// </summary>
    public ReadOnlySpan<MidiMessage> Adjust(MidiLayout newLayout)
    {
        if (newLayout.Mode != Layout.Mode)
        {
            return Start(newLayout);
        }

        var old = Layout;
        performer.Adjust(Layout = newLayout);
        foreach (var channel in channels)
        {
            if (newLayout.BendRangeSemitones != old.BendRangeSemitones)
            {
                channel.ChangeRange(newLayout);
            }

            bool carriesExpression = Layout.Mode != MidiMode.Mpe || channel == Manager;
            if (carriesExpression && newLayout.Values[SettingTable.Expression] != old.Values[SettingTable.Expression])
            {
                channel.RestLoudness();
            }
        }

        if ((newLayout.FirstChannel, newLayout.Values[SettingTable.Program]) != (old.FirstChannel, old.Values[SettingTable.Program]))
        {
            SendProgram();
        }

        return output.Take();
    }

    /// <summary>
    /// Call after each hop's events, also where there are none. It gives the note that priority chooses and the next part of an RPN,
    /// and centres a bend once its note has died away.
    /// </summary>
    public ReadOnlySpan<MidiMessage> EndHop()
    {
        CloseHop();
        return output.Take();
    }

    /// <summary>The messages for one event; often none.</summary>
    public ReadOnlySpan<MidiMessage> Encode(in NoteEvent note)
    {
        // For a caller that never ends a hop.
        if (note.SentSeconds - openHopSeconds > PitchEngine.HopSeconds / 2)
        {
            CloseHop();
        }

        openHopSeconds = Math.Min(openHopSeconds, note.SentSeconds);
        if (note.Kind == NoteEventKind.On)
        {
            Manager.FinishZone();
        }

        Play(performer.Take(note));
        return output.Take();
    }

    /// <inheritdoc cref="Performer.Stall"/>
    public ReadOnlySpan<MidiMessage> Stall()
    {
        Play(performer.Stall());
        return output.Take();
    }

    /// <summary>
    /// Where the pedals are now; see <see cref="Performer.Pedal"/>. The notes are held here, so the synth need know neither.
    /// </summary>
    public ReadOnlySpan<MidiMessage> Pedal(bool sustain, bool freeze)
    {
        Play(performer.Pedal(sustain, freeze));
        return output.Take();
    }

    /// <summary>Ends every note, whatever the pedals do, and centres every bend. Later events of those notes are ignored.</summary>
    public ReadOnlySpan<MidiMessage> ReleaseAll()
    {
        ReleaseEverything();
        return output.Take();
    }

    /// <summary>
    /// As <see cref="ReleaseAll"/>, and All Notes Off on the layout's channels, for notes that an earlier run left there.
    /// </summary>
    public ReadOnlySpan<MidiMessage> Silence()
    {
        ReleaseEverything();
        for (int place = 1; place <= Layout.ChannelCount; place++)
        {
            output.Add(MidiMessage.Control(Layout.Channel(place), Controllers.AllNotesOff, 0));
            output.Add(MidiMessage.Bend(Layout.Channel(place), MidiMessage.BendCentre));
        }

        return output.Take();
    }

    /// <summary>As <see cref="ReleaseAll"/>, and also lifts the pedal and silences all sixteen channels.</summary>
    public ReadOnlySpan<MidiMessage> Panic()
    {
        ReleaseEverything();
        for (int channel = 1; channel <= MidiChannels.Count; channel++)
        {
            output.Add(MidiMessage.Control(channel, Controllers.Sustain, 0));
            output.Add(MidiMessage.Control(channel, Controllers.AllNotesOff, 0));
            output.Add(MidiMessage.Control(channel, Controllers.AllSoundOff, 0));
        }

        RepeatSetUp();
        return output.Take();
    }

    /// <summary>Ends the notes of the streams whose bit (1 &lt;&lt; stream) is set, and sends no more of theirs.</summary>
    public ReadOnlySpan<MidiMessage> Mute(int streamBits)
    {
        Play(performer.Mute(streamBits));
        return output.Take();
    }

    private void Play(ReadOnlySpan<NoteEvent> events)
    {
        keyboard.Play(events, performer.IsHolding);
        restHops = events.IsEmpty ? restHops : 0;
    }

    private void CloseHop()
    {
        openHopSeconds = double.PositiveInfinity;
        Play(performer.EndHop());
        foreach (var channel in channels)
        {
            channel.EndHop();
        }

        if (keyboard.IsSilent && restHops < LongRestHops && ++restHops == LongRestHops)
        {
            RepeatSetUp();
        }
    }

    /// <summary>The usual range goes out only with a channel's first bend, which leaves unused channels to other players.</summary>
    private void RepeatSetUp()
    {
        restHops = LongRestHops;
        foreach (var channel in channels)
        {
            channel.IsAnnounced = false;
        }

        if (Layout.Mode == MidiMode.Mpe)
        {
            Manager.AnnounceZone(MidiChannels.Count - 1);
        }
        else if (Layout.SynthBendRange > 0)
        {
            channels[Layout.FirstChannel - 1].AnnounceRange(Layout);
            channels[Layout.FirstChannel - 1].IsAnnounced = false;
        }
    }

    private void SendProgram()
    {
        if (Layout.Values[SettingTable.Program] is > 0 and var program)
        {
            output.Add(MidiMessage.Program(Layout.FirstChannel, (int)program - 1));
        }
    }

    private void ReleaseEverything()
    {
        Play(performer.ReleaseAll());
        foreach (var channel in channels)
        {
            channel.ReturnToRest();
        }
    }
}
