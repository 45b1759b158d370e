using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>The last few fast spectra: a note's attack is over, or nearly, by the time the note is known.</summary>
internal sealed class SpectrumHistory
{
    public const int Hops = 32;

    private const float SilenceDb = -140;

    private readonly float[] levelsDb = new float[Hops * Grid.Bins];
    private int newest;

    public void Reset()
    {
        Array.Fill(levelsDb, SilenceDb);
        newest = 0;
    }

    public void Add(Spectrum spectrum)
    {
        newest = (newest + 1) % Hops;
        spectrum.FastDb.CopyTo(levelsDb, newest * Grid.Bins);
    }

    /// <summary>The spectrum that many hops ago, or the oldest that is kept.</summary>
    public ReadOnlySpan<float> Ago(int hops) =>
        levelsDb.AsSpan((newest + Hops - Math.Clamp(hops, 0, Hops - 1)) % Hops * Grid.Bins, Grid.Bins);
}
