using RealtimePitch.Dsp;

namespace RealtimePitch.Rehearsal.Notes;

/// <summary>A note's pitches on one key until it is settled, in bounded room: whenever that is full, neighbours are averaged.</summary>
internal sealed class NoteTrace
{
    private const int MaxPoints = 128;

    /// <summary>A note's attack and scoop say nothing about intonation, and neither does its release.</summary>
    private const double AttackSeconds = 0.06;
    private const double ReleaseSeconds = 0.04;

    private readonly float[] pitchSums = new float[MaxPoints];
    private int hopsPerPoint;
    private int hops;
    private double power;

    /// <summary>The event that began it: a note-on, or the first on a new key.</summary>
    public NoteEvent First { get; private set; }

    public double OnsetSeconds { get; set; }

    /// <summary>Infinite while it sounds.</summary>
    public double EndSeconds { get; set; }

    public bool IsSlurred { get; set; }

    public void Begin(in NoteEvent first, double onsetSeconds, bool isSlurred)
    {
        (First, OnsetSeconds, EndSeconds, IsSlurred) = (first, onsetSeconds, double.PositiveInfinity, isSlurred);
        (hopsPerPoint, hops, power) = (1, 0, 0);
        Array.Clear(pitchSums);
    }

    public void Add(in NoteEvent report)
    {
        if (report.TimeSeconds < OnsetSeconds + AttackSeconds || !(report.FrequencyHz > 0))
        {
            return;
        }

        if (hops == MaxPoints * hopsPerPoint)
        {
            for (int i = 0; i < MaxPoints; i++)
            {
                pitchSums[i] = 2 * i < MaxPoints ? pitchSums[2 * i] + pitchSums[2 * i + 1] : 0;
            }

            hopsPerPoint *= 2;
        }

        pitchSums[hops++ / hopsPerPoint] += (float)HeardNote.PitchOf(report.FrequencyHz);
        power += Math.Pow(10, report.LevelDb / 10);
    }

    /// <summary>The note so far. <paramref name="latest"/> gives its player, and its pitch and level if it has no steady part.</summary>
    public HeardNote ToNote(in NoteEvent latest, double nowSeconds)
    {
        double endSeconds = Math.Min(EndSeconds, nowSeconds);
        double steadyHops = (endSeconds - OnsetSeconds - AttackSeconds - ReleaseSeconds) / PitchEngine.HopSeconds;
        var steady = pitchSums.AsSpan(0, (int)Math.Clamp(steadyHops, 0, hops) / hopsPerPoint);
        float pitch = steady.IsEmpty ? (float)HeardNote.PitchOf(latest.FrequencyHz) : Middle(steady);
        return new(latest.Stream, OnsetSeconds, endSeconds, pitch)
        {
            WanderCents = steady.Length < 2 ? 0 : 100 * Math.Abs(Middle(steady[..(steady.Length / 2)]) - Middle(steady[(steady.Length / 2)..])),
            LevelDb = hops > 0 ? (float)(10 * Math.Log10(power / hops)) : latest.LevelDb,
            IsMistake = latest.IsMistake,
            IsSlurred = IsSlurred,
            WasReassigned = latest.Stream != First.Stream,
            Instrument = latest.Instrument,
        };
    }

    /// <summary>The mean of the middle half: the centre of a vibrato, whatever strays at the ends.</summary>
    private float Middle(ReadOnlySpan<float> sums)
    {
        Span<float> sorted = stackalloc float[sums.Length];
        sums.CopyTo(sorted);
        sorted.Sort();
        var middle = sorted[(sums.Length / 4)..^(sums.Length / 4)];
        float total = 0;
        foreach (float sum in middle)
        {
            total += sum;
        }

        return total / middle.Length / hopsPerPoint;
    }
}
