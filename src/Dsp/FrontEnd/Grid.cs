namespace RealtimePitch.Dsp.FrontEnd;

/// <summary>The time and frequency grid that every stage shares. A key index counts from A0, and pitch is in MIDI semitones.</summary>
internal static class Grid
{
    public const int RateHz = 16_000;
    public const int HopSamples = 128;
    public const float HopSeconds = (float)PitchEngine.HopSeconds;
    public const int Bins = PitchEngine.SpectrumBins;
    public const int BinsPerSemitone = 3;
    public const int LowestKey = 21;
    public const int Keys = 88;

    /// <summary>The length of a per-key buffer: <see cref="Keys"/> rounded up to whole vectors.</summary>
    public const int KeySlots = 96;

    public static int BinOfKeyIndex(int keyIndex) => BinsPerSemitone * keyIndex + 1;

    public static float BinOfPitch(float pitch) => BinsPerSemitone * (pitch - LowestKey) + 1;

    public static float PitchOfBin(int bin) => LowestKey + (bin - 1f) / BinsPerSemitone;

    public static double Hz(double pitch, double tuningHz) => tuningHz * double.Exp2((pitch - 69) / 12);

    /// <summary>How far a harmonic lies above its fundamental.</summary>
    public static float HarmonicSemitones(int harmonic) => 12 * MathF.Log2(harmonic);
}
