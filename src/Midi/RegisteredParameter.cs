namespace RealtimePitch.Midi;

/// <summary>
/// An RPN on its way, one message at a time: a VST3 synth and a DAW's clip keep one value of a controller for each instant, in no
/// order. So there is no closing null either, and no cents in controller 38, which JUCE would join to the semitones.
/// </summary>
/// <param name="number">Its fine number; the coarse one is 0.</param>
internal struct RegisteredParameter(int number)
{
    public const int BendRange = 0;
    public const int MpeZone = 6;

    private const int Messages = 3;

    private int value;
    private int remaining;

    public readonly bool IsPending => remaining > 0;

    /// <summary>Starts from the first message, also if it was half sent.</summary>
    public void Set(int newValue) => (value, remaining) = (newValue, Messages);

    /// <summary>Another parameter has been selected in the meantime.</summary>
    public void Restart() => remaining = IsPending ? Messages : 0;

    public MidiMessage Next(int channel) => remaining-- switch
    {
        3 => MidiMessage.Control(channel, Controllers.ParameterCoarse, 0),
        2 => MidiMessage.Control(channel, Controllers.ParameterFine, number),
        _ => MidiMessage.Control(channel, Controllers.DataEntry, value),
    };
}
