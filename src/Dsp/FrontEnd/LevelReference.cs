namespace RealtimePitch.Dsp.FrontEnd;

/// <summary>
/// The level that every stage measures against: the peak of the last seconds, so that a decay still looks like one. But it may stay
/// no more than a headroom above the sound for longer than a tenth of a second, so that a thump or a loud note does not hide what follows.
/// </summary>
internal static class LevelReference
{
    public const float HeadroomDb = 14;
    public const float LettingGoSeconds = 0.1f;

    /// <summary>How far it may go under the recent peak. Further, it would only bring up the noise of a rest.</summary>
    public const float UsualDepthDb = 26;

    /// <summary>Quieter input is not brought up to the reference: it is taken for what it is, nearly silence.</summary>
    private const float LeastDb = -70;
    private const float FallDbPerHop = 3 * Grid.HopSeconds;

    public static void Reset(Spectrum spectrum) => spectrum.ReferenceDb = spectrum.RecentPeakDb = LeastDb;

    public static void Follow(Spectrum spectrum, float depthDb)
    {
        float leastDb = Math.Max(spectrum.PeakDb, LeastDb);
        float highestDb = Math.Max(spectrum.PeakDb + HeadroomDb, Math.Max(LeastDb, spectrum.RecentPeakDb - depthDb));
        float lettingGoDb = float.Lerp(spectrum.ReferenceDb - FallDbPerHop, highestDb, Grid.HopSeconds / LettingGoSeconds);
        spectrum.RecentPeakDb = Math.Max(leastDb, spectrum.RecentPeakDb - FallDbPerHop);
        spectrum.ReferenceDb = Math.Min(spectrum.RecentPeakDb, Math.Max(highestDb, lettingGoDb));
    }
}
