using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Fused;

/// <summary>A family of sounds. So small a network hears one family better than it does all, and at the same cost.</summary>
internal enum Ear
{
    General,
    Ensemble,
    Solo,
    Voice,
    Guitar,
    Bass,
    Piano,
}

/// <summary>The weights for each <see cref="Ear"/>, all of one shape; <c>training/ears.py</c> says what each has learned from.</summary>
internal static class Ears
{
    /// <summary>A plucked instrument whose range ends by C5 is a bass.</summary>
    private const int HighestBassKey = 72;

    /// <summary>In the order of <see cref="Ear"/>.</summary>
    public static readonly string[] Files =
        ["ear-general.bin", "ear-ensemble.bin", "ear-solo.bin", "ear-voice.bin", "ear-guitar.bin", "ear-bass.bin", "ear-piano.bin"];

    /// <summary>A voice's breaths and consonants, once brought up, would cost more notes than the soft ones that were gained.</summary>
    public static float ReferenceDepthDb(in EngineOptions options) =>
        options.Sound is SoundKind.Voice or SoundKind.Speech ? 0 : LevelReference.UsualDepthDb;

    public static Ear For(in EngineOptions options) => options switch
    {
        { Sound: SoundKind.Sustained, Voices: 1 } => Ear.Solo,
        { Sound: SoundKind.Voice, Voices: 1 } => Ear.Voice,
        { Sound: SoundKind.Sustained or SoundKind.Voice or SoundKind.Speech } => Ear.Ensemble,
        { Sound: SoundKind.Plucked } => options.HighestKey <= HighestBassKey ? Ear.Bass : Ear.Guitar,
        { Sound: SoundKind.Piano } => Ear.Piano,
        _ => Ear.General,
    };
}
