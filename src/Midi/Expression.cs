using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>Pitch, loudness and brightness as controller values.</summary>
internal static class Expression
{
    private const float InTuneCents = 6;

    /// <summary>Chords cannot bend, so the single notes between them must not show up an instrument's ordinary mistuning.</summary>
    private const float InTuneAmongChordsCents = 12;
    private const float QuietestDb = -66;
    private const float LoudestDb = -6;

    /// <summary>The 14-bit bend: at centre while in tune, exact from twice as far out, and without a step between the two.</summary>
    public static int Bend(float semitones, in MidiLayout layout)
    {
        int rangeSemitones = layout.BendRangeSemitones;
        if (!float.IsFinite(semitones) || rangeSemitones == 0)
        {
            return MidiMessage.BendCentre;
        }

        float cents = Math.Abs(semitones) * 100;
        cents = Math.Clamp(2 * (cents - (layout.SharesChannels ? InTuneAmongChordsCents : InTuneCents)), 0, cents);
        float fraction = MathF.CopySign(Math.Min(1, cents / (100 * rangeSemitones)), semitones);
        return Math.Min(MidiMessage.BendCentre + (int)MathF.Round(fraction * MidiMessage.BendCentre), 0x3FFF);
    }

    /// <summary>Whether a bend is worth sending: a move of about a cent, or any return to centre.</summary>
    public static bool IsAudibleChange(int from, int to, int rangeSemitones) =>
        to != from && (to == MidiMessage.BendCentre || Math.Abs(to - from) * 100 * rangeSemitones >= MidiMessage.BendCentre);

    /// <summary>Linear in decibels, as velocity is. Never 0, on which many patches fall silent.</summary>
    public static int Pressure(float levelDb) => Loudness(levelDb, VelocityRange.Full);

    /// <summary>The same, stretched by the velocity range that the sound check found.</summary>
    public static int Loudness(float levelDb, in MidiLayout layout) =>
        Loudness(levelDb, layout.Values.Engine.VelocityRange is { Hardest: > 0 } own ? own : VelocityRange.Full);

    public static int Brightness(in NoteEvent note) => float.IsNaN(note.Brightness) ? 0 : (int)Math.Clamp(127 * note.Brightness, 0, 127);

    private static int Loudness(float levelDb, VelocityRange range)
    {
        float plain = 127 * (levelDb - QuietestDb) / (LoudestDb - QuietestDb);
        return float.IsNaN(plain) ? 1 : (int)Math.Clamp(1 + 126 * (plain - range.Softest) / (range.Hardest - range.Softest), 1, 127);
    }
}
