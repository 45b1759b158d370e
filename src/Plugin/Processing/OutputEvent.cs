using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Processing;

internal enum OutputKind
{
    /// <summary>A MIDI message as it stands.</summary>
    Midi,

    NoteOn,
    NoteOff,

    /// <summary>One note's distance from its key, in semitones.</summary>
    Tuning,

    /// <summary>One note's pressure, from 0 to 1.</summary>
    Pressure,

    /// <summary>One note's brightness, from 0 to 1.</summary>
    Brightness,
}

/// <summary>An event for the host, in terms that every format can spell.</summary>
/// <param name="Kind">What it says.</param>
/// <param name="Message">The MIDI message; for a note's expression, its note-on.</param>
/// <param name="NoteId">Ties a note's events together; -1 in plain MIDI.</param>
/// <param name="Value">That of the expression.</param>
internal readonly record struct OutputEvent(OutputKind Kind, MidiMessage Message, int NoteId = -1, float Value = 0)
{
    /// <summary>Counted from 0.</summary>
    public short Channel => (short)(Message.Status & 0x0F);

    public short Key => Message.Data1;

    /// <summary>From 0 to 1.</summary>
    public float Velocity => Message.Data2 / 127f;

    public MidiStatus Status => (MidiStatus)(Message.Status & 0xF0);

    /// <summary>Whether it chooses a registered parameter, or enters its value.</summary>
    public bool IsRpn => Status == MidiStatus.Control && Message.Data1 is 101 or 100 or 6 or 38;
}

/// <summary>The kinds of message that the encoder sends.</summary>
internal enum MidiStatus
{
    NoteOff = 0x80,
    NoteOn = 0x90,
    Control = 0xB0,
    Program = 0xC0,
    Pressure = 0xD0,
    Bend = 0xE0,
}
