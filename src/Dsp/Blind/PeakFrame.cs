using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;

namespace RealtimePitch.Dsp.Blind;

/// <summary>
/// V(f) at one moment, reduced to its peaks. The front end's filters are wider in the bass, so only the peaks, placed by their
/// instantaneous frequencies, keep their shape under a shift. They also make every sum over f short.
/// </summary>
internal sealed class PeakFrame
{
    private const int MostPeaks = 32;
    private const float RangeDb = 36;

    /// <summary>Amplitudes are raised to this power, so that weak partials count.</summary>
    private const float Compression = 0.5f;

    private readonly int[] bins = new int[MostPeaks];
    private readonly float[] masses = new float[MostPeaks];
    private int count;

    public ReadOnlySpan<int> Bins => bins.AsSpan(0, count);

    /// <summary>They sum to 1.</summary>
    public ReadOnlySpan<float> Masses => masses.AsSpan(0, count);

    /// <summary>Each voice's μ when this frame was last explained.</summary>
    public float[] Positions { get; } = new float[BlindDetector.MostVoices];

    public void Read(Spectrum spectrum)
    {
        count = 0;
        var levelsDb = spectrum.SharpDb;
        for (int bin = 1; bin < Grid.Bins - 1; bin++)
        {
            float detuningBins = spectrum.SharpDetuning[bin] * Grid.BinsPerSemitone;
            bool isPeak = levelsDb[bin] > levelsDb[bin - 1] && levelsDb[bin] >= levelsDb[bin + 1] && Math.Abs(detuningBins) < 1;
            if (isPeak && levelsDb[bin] > spectrum.PeakDb - RangeDb)
            {
                // The quicker filter already shows that a note has stopped, while the sharp one still rings.
                float amplitude = Math.Min(spectrum.Sharp[bin], spectrum.Mid[bin]) / MathF.Sqrt(PartialShape.Gain(bin, detuningBins));
                Keep((int)MathF.Round(bin + detuningBins), MathF.Pow(amplitude, Compression));
            }
        }

        float total = 0;
        foreach (float mass in Masses)
        {
            total += mass;
        }

        foreach (ref float mass in masses.AsSpan(0, count))
        {
            mass /= total;
        }
    }

    public void CopyFrom(PeakFrame other)
    {
        count = other.count;
        other.bins.CopyTo(bins, 0);
        other.masses.CopyTo(masses, 0);
        other.Positions.CopyTo(Positions, 0);
    }

    private void Keep(int bin, float mass)
    {
        int at = count;
        if (count < MostPeaks)
        {
            count++;
        }
        else
        {
            at = 0;
            for (int i = 1; i < count; i++)
            {
                at = masses[i] < masses[at] ? i : at;
            }

            (bin, mass) = mass > masses[at] ? (bin, mass) : (bins[at], masses[at]);
        }

        (bins[at], masses[at]) = (bin, mass);
    }
}
