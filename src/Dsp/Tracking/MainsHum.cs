using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// Mains hum is as harmonic as a bass note, but its first three partials, at 50 or at 60 Hz, all lie a third of a
/// semitone or more from any key. Under a tuning that puts a key on one of them, that one counts as music.
/// </summary>
internal static class MainsHum
{
    /// <summary>The time that the sharp filters need to tell a hum from its neighbouring keys.</summary>
    public const float TellingSeconds = 0.17f;

    /// <summary>A note that stays on a hum's frequency for this long is one.</summary>
    public const int CertainHops = 125;

    public const float ExactSemitones = 0.06f;

    private const float LeastOffKeySemitones = 0.25f;

    private static readonly float[] PitchesAt440 = [.. new[] { 50, 60, 100, 120, 150, 180 }.Select(hz => 69 + 12 * MathF.Log2(hz / 440f))];

    public static bool IsNear(float pitch, float semitones, double tuningHz)
    {
        if (pitch > PitchesAt440[^1] + 2)
        {
            return false;
        }

        float shift = 12 * MathF.Log2(440 / (float)tuningHz);
        foreach (float hum in PitchesAt440)
        {
            if (Math.Abs(hum + shift - pitch) < semitones && Math.Abs(hum + shift - MathF.Round(hum + shift)) > LeastOffKeySemitones)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether to hold an onset back. A sound that was there when listening began waits until its frequency is known;
    /// one that is old enough to be measured is refused if it is a hum. Other notes never wait.
    /// </summary>
    public static bool Suspects(in Onset onset, float pitch, Spectrum spectrum, in HopClock clock)
    {
        if (!IsNear(pitch, 1, clock.TuningHz))
        {
            return false;
        }

        if (clock.NowSeconds < TellingSeconds)
        {
            return clock.NowSeconds - onset.AgeSeconds < 0.06;
        }

        float measured = HarmonicReading.Near(HarmonicReading.Near(pitch, spectrum, false).Pitch, spectrum, false).Pitch;
        return onset.AgeSeconds > 0.06 && IsNear(measured, 2.5f * ExactSemitones, clock.TuningHz);
    }
}
