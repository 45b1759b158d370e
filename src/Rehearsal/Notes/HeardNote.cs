namespace RealtimePitch.Rehearsal.Notes;

/// <summary>One note as it was heard in the room, so that no change of tuning or transposition touches it.</summary>
/// <param name="Stream">Its player.</param>
/// <param name="OnsetSeconds">When it began.</param>
/// <param name="EndSeconds">When it ended.</param>
/// <param name="Pitch">Of its steady part, in fractional MIDI keys with A4 at 440 Hz.</param>
public readonly record struct HeardNote(int Stream, double OnsetSeconds, double EndSeconds, float Pitch)
{
    /// <summary>Where a player is nearly always covered, this keeps their few clear notes from deciding alone.</summary>
    private const double LeastClarity = 0.02;

    /// <summary>A shorter note's pitch is partly its attack's, which on a trombone or a tuba lies far off.</summary>
    private const double SettledSeconds = 0.5;

    /// <summary>How far apart the pitches of its two halves lie.</summary>
    public float WanderCents { get; init; }

    /// <summary>How much of its harmonics other notes covered, from 0 to 1. Their pitch then pulls on its own.</summary>
    public float Masking { get; init; }

    /// <summary>Its mean power; 0 is a full-scale sine.</summary>
    public float LevelDb { get; init; }

    /// <summary>Whether hindsight found that no note began here.</summary>
    public bool IsMistake { get; init; }

    /// <summary>Whether it was reached from another key without a new attack, which leaves its onset vague.</summary>
    public bool IsSlurred { get; init; }

    /// <summary>Whether it was sent as another player's, and moved in hindsight.</summary>
    public bool WasReassigned { get; init; }

    public string? Instrument { get; init; }

    /// <summary>Once it has been weighed: how surely it is its player's alone, from 0 for a doubtful note to 1.</summary>
    internal float Trust { get; init; }

    /// <summary>What its pitch counts for in an average.</summary>
    internal double PitchWeight => Trust * ((1 - Masking) * (1 - Masking) + LeastClarity) * Math.Min(1, Seconds / SettledSeconds);

    /// <summary>What its onset or end counts for: a covered note's are pulled toward the others' too, but less.</summary>
    internal double TimeWeight => Trust * Math.Sqrt(1 - Masking);

    public double Seconds => EndSeconds - OnsetSeconds;

    /// <summary>The inverse of <see cref="HzOf"/>.</summary>
    public static double PitchOf(double hz) => 69 + 12 * Math.Log2(hz / 440);

    public static double HzOf(double pitch) => 440 * Math.Pow(2, (pitch - 69) / 12);

    public double OverlapSeconds(in HeardNote other) => Math.Min(EndSeconds, other.EndSeconds) - Math.Max(OnsetSeconds, other.OnsetSeconds);
}
