using RealtimePitch.Dsp;

namespace RealtimePitch.Rehearsal.Notes;

/// <summary>A note's pitches on one key until it is settled, in bounded room: whenever that is full, neighbours are averaged.</summary>
internal sealed class NoteTrace
{
    private const int MaxPoints = 128;

    /// <summary>A note's attack and scoop say nothing about intonation, and neither does its release.</summary>
    private const double AttackSeconds = 0.06;
    private const double ReleaseSeconds = 0.04;

    /// <summary>A hop counts by how much of the note was heard alone, but never for nothing.</summary>
    private const float LeastWeight = 0.01f;

    private readonly float[] pitchSums = new float[MaxPoints];
    private readonly float[] weights = new float[MaxPoints];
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
        Array.Clear(weights);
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
                weights[i] = 2 * i < MaxPoints ? weights[2 * i] + weights[2 * i + 1] : 0;
            }

            hopsPerPoint *= 2;
        }

        float weight = Math.Max(LeastWeight, 1 - report.Masking);
        pitchSums[hops / hopsPerPoint] += weight * (float)(HeardNote.PitchOf(report.FrequencyHz) + report.OwnCents / 100);
        weights[hops++ / hopsPerPoint] += weight;
        power += Math.Pow(10, report.LevelDb / 10);
    }

    /// <summary>The note so far. <paramref name="latest"/> gives its player, and its pitch and level if it has no steady part.</summary>
    public HeardNote ToNote(in NoteEvent latest, double nowSeconds)
    {
        double endSeconds = Math.Min(EndSeconds, nowSeconds);
        double steadyHops = (endSeconds - OnsetSeconds - AttackSeconds - ReleaseSeconds) / PitchEngine.HopSeconds;
        int steady = (int)Math.Clamp(steadyHops, 0, hops) / hopsPerPoint;
        var (pitch, weight) = steady == 0 ? ((float)HeardNote.PitchOf(latest.FrequencyHz), LeastWeight) : Middle(0, steady);
        return new(latest.Stream, OnsetSeconds, endSeconds, pitch)
        {
            WanderCents = steady < 2 ? 0 : 100 * Math.Abs(Middle(0, steady / 2).Pitch - Middle(steady / 2, steady).Pitch),
            Masking = 1 - weight,
            LevelDb = hops > 0 ? (float)(10 * Math.Log10(power / hops)) : latest.LevelDb,
            IsMistake = latest.IsMistake,
            IsSlurred = IsSlurred,
            WasReassigned = latest.Stream != First.Stream,
            Instrument = latest.Instrument,
        };
    }

    /// <summary>The mean of the middle half by weight, which is the centre of a vibrato whatever strays; and a hop's mean weight.</summary>
    private (float Pitch, float Weight) Middle(int first, int end)
    {
        Span<float> pitches = stackalloc float[end - first], shares = stackalloc float[end - first];
        float total = 0, below = 0, mean = 0;
        for (int i = first; i < end; i++)
        {
            (pitches[i - first], shares[i - first], total) = (pitchSums[i] / weights[i], weights[i], total + weights[i]);
        }

        pitches.Sort(shares);
        for (int i = 0; i < pitches.Length; below += shares[i++] / total)
        {
            mean += 2 * pitches[i] * (Math.Clamp(below + shares[i] / total, 0.25f, 0.75f) - Math.Clamp(below, 0.25f, 0.75f));
        }

        return (mean, total / pitches.Length / hopsPerPoint);
    }
}
