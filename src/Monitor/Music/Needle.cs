using RealtimePitch.Dsp;

namespace RealtimePitch.Monitor.Music;

/// <summary>Deviations added up, a hop at a time.</summary>
internal readonly record struct Cents(double Sum, long Count)
{
    public double Mean => Count > 0 ? Sum / Count : double.NaN;

    public static Cents operator +(Cents a, Cents b) => new(a.Sum + b.Sum, a.Count + b.Count);

    public static Cents operator -(Cents a, Cents b) => new(a.Sum - b.Sum, a.Count - b.Count);
}

/// <summary>A note on a card's tuner, and its share of the average until it is settled, when it is known whose it was.</summary>
internal sealed class Needle(NoteEvent on)
{
    /// <summary>A note's attack and scoop say nothing about intonation.</summary>
    private const double AttackSeconds = 0.1;

    /// <summary>Long enough to show the middle of a vibrato.</summary>
    private const double SmoothingSeconds = 0.15;

    private readonly double onsetSeconds = on.TimeSeconds;

    public double Pitch { get; private set; } = on.Pitch;

    public float LevelDb { get; private set; } = on.LevelDb;

    public Cents Intonation { get; set; }

    /// <summary>Takes a hop's pitch, and gives its deviation if it is from the steady part of the note.</summary>
    public Cents? Follow(in NoteEvent report)
    {
        bool isSteady = report.TimeSeconds - onsetSeconds >= AttackSeconds;
        double heard = report.Pitch + (isSteady ? report.OwnCents / 100 : 0);
        Pitch += (heard - Pitch) * (isSteady ? PitchEngine.HopSeconds / SmoothingSeconds : 0.5);
        LevelDb = report.LevelDb;
        if (!isSteady)
        {
            return null;
        }

        // A wide vibrato stays with the semitone that its middle is nearest to.
        var sample = new Cents(100 * (heard - Math.Round(Pitch)), 1);
        Intonation += sample;
        return sample;
    }
}
