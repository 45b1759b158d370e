using System.Numerics;

namespace RealtimePitch.Files.Editing;

/// <summary>A steady pulse: beats fall at <paramref name="BeatSeconds"/> and at every whole beat from there.</summary>
internal readonly record struct Pulse(double BeatsPerMinute, double BeatSeconds);

/// <summary>
/// Finds one tempo for a whole take from the spectrum of its attacks, Z(f) = Σ w·exp(2πi·f·t). A tempo scores by |Z| at its beat,
/// at the beat's half, third and quarter, and at two beats. It is steady if one of those keeps its phase from start to end.
/// </summary>
internal sealed class TempoFinder
{
    /// <summary>Bounds memory and time; later attacks are not heard. That is half an hour of brisk music.</summary>
    private const int MaxAttacks = 8192;
    private const int LeastAttacks = 8;
    private const double ChordSeconds = 0.05;
    private const double SlowestBpm = 50, LikeliestBpm = 110, FastestBpm = 220;

    /// <summary>How far a tempo may lie from the likeliest before its half or double is preferred.</summary>
    private const double PriorOctaves = 1.27;

    /// <summary>A brisker pulse is taken for eighths if every second one stands out by this much.</summary>
    private const double BriskBpm = 140, LeastAccent = 0.3;

    /// <summary>The first search adds up stretches of this length, whose peaks are wide enough for its step.</summary>
    private const double StretchSeconds = 20;
    private const double CoarseStep = 0.001;

    /// <summary>Rayleigh's statistic, |Z|² / Σw², which random attacks seldom reach at any tempo.</summary>
    private const double LeastEvidence = 10;

    /// <summary>|Z| / Σw: under the first the tempo wanders, and over the second even a few attacks are no accident.</summary>
    private const double LeastCoherence = 0.4, SureCoherence = 0.95;

    /// <summary>With only one tempo tried, chance has fewer tries, and less will do.</summary>
    private const double LeastGivenEvidence = 4.5, SureGivenCoherence = 0.8;

    /// <summary>A whole number of beats a minute is preferred if it drifts no more than this over the take.</summary>
    private const double RoundingSeconds = 0.015;

    private static readonly (int HalfCyclesPerBeat, double Weight)[] Levels = [(1, 0.5), (2, 1), (4, 1), (6, 0.5), (8, 0.7)];

    /// <summary>A chord is one attack, weighed by the root of its number of notes.</summary>
    private readonly List<(double Seconds, double Weight)> attacks = [];

    public void Reserve() => attacks.EnsureCapacity(MaxAttacks);

    /// <summary>Takes onsets in their order.</summary>
    public void Add(double onsetSeconds)
    {
        if (attacks is [.., var (seconds, weight)] && onsetSeconds - seconds < ChordSeconds)
        {
            attacks[^1] = (seconds, Math.Sqrt(weight * weight + 1));
        }
        else if (attacks.Count < MaxAttacks)
        {
            attacks.Add((onsetSeconds, 1));
        }
    }

    /// <summary>Null if there is no steady tempo.</summary>
    public Pulse? Find()
    {
        if (attacks.Count < LeastAttacks)
        {
            return null;
        }

        double bpm = Refine(Roughly());
        double total = attacks.Sum(attack => attack.Weight);
        bpm /= bpm > BriskBpm && Spectrum(attacks, bpm)[0].Magnitude > LeastAccent * total ? 2 : 1;
        return Steady(bpm, LeastEvidence, SureCoherence);
    }

    /// <summary>Where the beats of a given tempo fall; null if the attacks do not keep to it.</summary>
    public Pulse? Fit(double bpm) => attacks.Count > 0 ? Steady(bpm, LeastGivenEvidence, SureGivenCoherence) : null;

    /// <summary>Z at each of the <see cref="Levels"/>.</summary>
    private static Complex[] Spectrum(List<(double Seconds, double Weight)> attacks, double bpm)
    {
        var sums = new Complex[Levels.Length];
        foreach (var (seconds, weight) in attacks)
        {
            Complex half = Complex.FromPolarCoordinates(1, Math.PI * seconds * bpm / 60), one = half * half, two = one * one;
            ReadOnlySpan<Complex> turns = [half, one, two, two * one, two * two];
            for (int level = 0; level < sums.Length; level++)
            {
                sums[level] += weight * turns[level];
            }
        }

        return sums;
    }

    /// <summary>The fraction of a beat at which the beat and its parts agree best with the attacks.</summary>
    private static double BeatPhase(Complex[] spectrum) => Enumerable.Range(0, 400).Select(step => step / 400.0).MaxBy(phase =>
        Levels.Zip(spectrum, (level, z) => level.Weight * z.Magnitude * Math.Cos(z.Phase - Math.PI * level.HalfCyclesPerBeat * phase))
            .Skip(1).Sum());

    private Pulse? Steady(double bpm, double leastEvidence, double sureCoherence)
    {
        var spectrum = Spectrum(attacks, bpm);
        double peak = spectrum.Skip(1).Max(Complex.Abs), coherence = peak / attacks.Sum(attack => attack.Weight);
        double evidence = peak * peak / attacks.Sum(attack => attack.Weight * attack.Weight);
        return coherence >= sureCoherence || (evidence >= leastEvidence && coherence >= LeastCoherence)
            ? new(bpm, BeatPhase(spectrum) * 60 / bpm)
            : null;
    }

    private double Roughly()
    {
        double lengthSeconds = attacks[^1].Seconds - attacks[0].Seconds + ChordSeconds;
        double stretchSeconds = lengthSeconds / Math.Max(1, Math.Round(lengthSeconds / StretchSeconds));
        var stretches = attacks.GroupBy(attack => (int)((attack.Seconds - attacks[0].Seconds) / stretchSeconds))
            .Select(Enumerable.ToList).ToList();
        return Enumerable.Range(0, (int)(Math.Log(FastestBpm / SlowestBpm) / CoarseStep))
            .Select(step => SlowestBpm * Math.Exp(step * CoarseStep))
            .MaxBy(bpm => Math.Exp(-Math.Pow(Math.Log2(bpm / LikeliestBpm) / PriorOctaves, 2) / 2)
                * stretches.Sum(stretch => Levels.Zip(Spectrum(stretch, bpm), (level, z) => level.Weight * z.Magnitude).Sum()));
    }

    /// <summary>Searches nearby with the whole take at once, in steps that move its far end by 5 ms.</summary>
    private double Refine(double roughBpm)
    {
        double lengthSeconds = attacks[^1].Seconds - attacks[0].Seconds, step = Math.Max(0.005 / lengthSeconds, 1e-6);
        int steps = (int)Math.Ceiling(4 * CoarseStep / step);
        double bpm = Enumerable.Range(-steps, 2 * steps + 1).Select(index => roughBpm * (1 + index * step))
            .MaxBy(near => Spectrum(attacks, near).Skip(1).Sum(z => z.Magnitude * z.Magnitude));
        return Math.Abs(Math.Round(bpm) / bpm - 1) * lengthSeconds <= RoundingSeconds ? Math.Round(bpm) : bpm;
    }
}
