using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Processing;

/// <summary>
/// Rewrites the encoder's MIDI as notes with ids, which carry their channel's bend, pressure and brightness as their own expression.
/// The controllers that set up MIDI's bend range and MPE are left out; others, and program changes, stay MIDI.
/// </summary>
internal sealed class NoteExpressions(Outbox outbox)
{
    private const int Channels = 16;
    private const int Keys = 128;
    private const int BendCentre = 8192;
    private const int BrightnessController = 74;

    // The encoder never has two notes on one channel and key.
    private readonly OutputEvent?[] sounding = new OutputEvent?[Channels * Keys];
    private readonly float[] tunings = new float[Channels];
    private readonly float[] pressures = new float[Channels];
    private readonly float?[] brightnesses = new float?[Channels];
    private int nextNoteId;

    public void Add(int frame, MidiMessage message, int bendRangeSemitones)
    {
        var midi = new OutputEvent(OutputKind.Midi, message);
        var notes = sounding.AsSpan(midi.Channel * Keys, Keys);
        switch (midi.Status)
        {
            case MidiStatus.NoteOn:
                notes[midi.Key] = Begin(frame, message);
                break;
            case MidiStatus.NoteOff:
                outbox.Add(frame, new(OutputKind.NoteOff, message, notes[midi.Key]?.NoteId ?? -1));
                notes[midi.Key] = null;
                break;
            case MidiStatus.Bend:
                tunings[midi.Channel] = (float)((message.Data2 << 7) + message.Data1 - BendCentre) * bendRangeSemitones / BendCentre;
                Express(frame, notes, OutputKind.Tuning, tunings[midi.Channel]);
                break;
            case MidiStatus.Pressure:
                pressures[midi.Channel] = message.Data1 / 127f;
                Express(frame, notes, OutputKind.Pressure, pressures[midi.Channel]);
                break;
            case MidiStatus.Control when message.Data1 == BrightnessController:
                brightnesses[midi.Channel] = message.Data2 / 127f;
                Express(frame, notes, OutputKind.Brightness, message.Data2 / 127f);
                break;
            case MidiStatus.Control when midi.IsRpn:
                break;
            default:
                outbox.Add(frame, midi);
                break;
        }
    }

    // MIDI sets a channel up before its note-on, but expression can only follow one.
    private OutputEvent Begin(int frame, MidiMessage message)
    {
        var note = new OutputEvent(OutputKind.NoteOn, message, nextNoteId);
        nextNoteId = (nextNoteId + 1) & int.MaxValue;
        outbox.Add(frame, note);
        if (tunings[note.Channel] != 0)
        {
            Express(frame, [note], OutputKind.Tuning, tunings[note.Channel]);
        }

        if (pressures[note.Channel] != 0)
        {
            Express(frame, [note], OutputKind.Pressure, pressures[note.Channel]);
        }

        if (brightnesses[note.Channel] is { } brightness)
        {
            Express(frame, [note], OutputKind.Brightness, brightness);
        }

        return note;
    }

    private void Express(int frame, ReadOnlySpan<OutputEvent?> notes, OutputKind kind, float value)
    {
        foreach (var note in notes)
        {
            if (note is { } held)
            {
                outbox.Add(frame, held with { Kind = kind, Value = value });
            }
        }
    }
}
