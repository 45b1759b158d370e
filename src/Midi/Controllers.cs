namespace RealtimePitch.Midi;

/// <summary>The numbers of MIDI 1.0's controllers.</summary>
internal static class Controllers
{
    public const int DataEntry = 6;
    public const int Volume = 7;
    public const int Expression = 11;
    public const int Sustain = 64;
    public const int Brightness = 74;
    public const int ParameterFine = 100;
    public const int ParameterCoarse = 101;
    public const int AllSoundOff = 120;
    public const int AllNotesOff = 123;
}
