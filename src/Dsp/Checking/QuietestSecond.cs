using System.Numerics;

namespace RealtimePitch.Dsp.Checking;

/// <summary>Keeps the second of the input with the lowest peak, which stands for the room, and looks for mains hum in it.</summary>
internal sealed class QuietestSecond(int sampleRateHz)
{
    private const int Parts = 10;

    /// <summary>A room keeps its level. What falls faster than this is a note that rings.</summary>
    private const double FadingDbPerSecond = 1;

    /// <summary>-100 dB: under it nothing matters.</summary>
    private const double SilentPower = 1e-10;
    private const int HumHarmonics = 5;

    /// <summary>How far a hum's harmonics must stand out from the noise beside them, in power: 13 dB.</summary>
    private const double HumContrast = 20;
    private const double LeastHumDb = -80;

    private static readonly int[] MainsHz = [50, 60];
    private static readonly int[] BesideHz = [-7, -4, 4, 7];

    private readonly int partSamples = sampleRateHz / Parts;
    private readonly float[] recent = new float[sampleRateHz / Parts * Parts];

    /// <summary>The mean square of each of the latest parts, the newest last.</summary>
    private readonly double[] powers = new double[3 * Parts];
    private float[]? quietest;
    private float peak = float.MaxValue;
    private int filled;

    /// <summary>Null until a whole second has been heard.</summary>
    public double? PeakDb => quietest is null ? null : 20 * Math.Log10(Math.Max(peak, 1e-6f));

    /// <summary>The middle of it, from the first sample.</summary>
    public double MiddleSeconds { get; private set; }

    /// <summary>Whether the sound was still dying away in it.</summary>
    public bool WasFading { get; private set; }

    /// <summary>Whether the latest second is fainter than the one before; if it beats, than the one before that.</summary>
    public bool IsFading => Fades(Power(^20..^10), Power(^10..), 1) || Fades(Power(^30..^20), Power(^10..), 2);

    public void Listen(float sample, double nowSeconds)
    {
        recent[filled++] = sample;
        if (filled % partSamples == 0)
        {
            powers.AsSpan(1).CopyTo(powers);
            powers[^1] = new ArraySegment<float>(recent, filled - partSamples, partSamples).Average(each => (double)each * each);
        }

        if (filled == recent.Length)
        {
            if (recent.Max(Math.Abs) is var latest && latest < peak)
            {
                (peak, quietest, MiddleSeconds) = (latest, [.. recent], nowSeconds - 0.5);
                WasFading = Fades(Power(^10..^7), Power(^7..^3), 0.35) && Fades(Power(^7..^3), Power(^3..), 0.35);
            }

            recent.AsSpan(partSamples).CopyTo(recent);
            filled -= partSamples;
        }
    }

    /// <summary>The mains frequency, 50 or 60 Hz, and the hum's level as a sine's; null if there is none to speak of.</summary>
    public (int Hz, double LevelDb)? FindHum()
    {
        var (hz, power) = quietest is null ? default : MainsHz.Select(mains => (mains, HumPower(mains))).MaxBy(hum => hum.Item2);
        return 10 * Math.Log10(power) is > LeastHumDb and var levelDb ? (hz, levelDb) : null;
    }

    private static bool Fades(double earlier, double later, double seconds) =>
        later > SilentPower && 10 * Math.Log10(earlier / later) > FadingDbPerSecond * seconds;

    private double Power(Range parts) => powers[parts].Average();

    private double HumPower(int mainsHz) => Enumerable.Range(1, HumHarmonics).Sum(harmonic =>
    {
        double own = PowerAt(harmonic * mainsHz), beside = BesideHz.Average(offHz => PowerAt(harmonic * mainsHz + offHz));
        return own > HumContrast * beside ? own : 0;
    });

    /// <summary>The squared amplitude of a sine at this frequency, through a Hann window.</summary>
    private double PowerAt(double hz)
    {
        Complex sum = 0, phasor = 1, window = 1;
        var step = Complex.FromPolarCoordinates(1, Math.Tau * hz / sampleRateHz);
        var windowStep = Complex.FromPolarCoordinates(1, Math.Tau / recent.Length);
        foreach (float sample in quietest!)
        {
            sum += sample * (1 - window.Real) * phasor;
            (phasor, window) = (phasor * step, window * windowStep);
        }

        return Math.Pow(2 * sum.Magnitude / recent.Length, 2);
    }
}
