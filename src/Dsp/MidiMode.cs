namespace RealtimePitch.Dsp;

/// <summary>How notes are spread over MIDI channels.</summary>
public enum MidiMode
{
    /// <summary>Every note on one channel.</summary>
#pragma warning disable CA1720 // The mode's name in options and configs, not the floating-point type.
    Single,
#pragma warning restore CA1720

    /// <summary>A channel for each stream.</summary>
    Streams,

    /// <summary>MIDI Polyphonic Expression: a channel for each note, with its own bend and pressure.</summary>
    Mpe,
}
