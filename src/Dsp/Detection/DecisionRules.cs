namespace RealtimePitch.Dsp.Detection;

/// <summary>How the tracker turns a detector's probabilities into notes.</summary>
internal readonly record struct DecisionRules()
{
    public Thresholds Needed { get; init; } = new() { Swell = 1.4f, SwellHops = 12 };

    /// <summary>Taken off those log-odds while a single line is played, in which every missed note is heard.</summary>
    public float LineLogOdds { get; init; }

    public bool MayBeOverdriven { get; init; }

    /// <summary>While no note sounds, a key with no onset needs no more than these log-odds for <see cref="LoneHops"/>.</summary>
    public float LoneLogOdds { get; init; } = float.MaxValue;

    public float LoneHops { get; init; } = float.MaxValue;

    /// <summary>A struck note cannot swell: among others, one with no onset is sent only this soon after the latest.</summary>
    public float LatestSwellSeconds { get; init; } = float.MaxValue;

    /// <summary>No note is sent younger than this.</summary>
    public float LeastAgeSeconds { get; init; }

    /// <summary>A note less likely than this for <see cref="ReleaseHops"/> ends.</summary>
    public float Release { get; init; } = 0.25f;

    public int ReleaseHops { get; init; } = 3;

    /// <summary>A note's settled offset is the last moment at which, in hindsight, it was this likely.</summary>
    public float Heard { get; init; } = 0.4f;

    /// <summary>A blown, bowed or sung note is felt to begin when its pitch speaks, this long after its first trace.</summary>
    public float SpeakingSeconds { get; init; }

    /// <summary>Whether a note may slide on through the keys. Among several parts, the next key is more often another player's.</summary>
    public bool FollowsSlides { get; init; }

    /// <summary>How far a note's loudness is drawn toward the <see cref="Tracking.Touch"/> of those before it.</summary>
    public float TouchShare { get; init; }

    /// <summary>Sensitivity 0.5 changes nothing; 0 and 1 multiply and divide the odds asked of a new note by about seven.</summary>
    public DecisionRules WithSensitivity(double sensitivity)
    {
        float logOdds = 4 * (0.5f - (float)sensitivity);
        return this with
        {
            Needed = Needed.RaisedBy(logOdds),
            LoneLogOdds = LoneLogOdds + logOdds,
            Release = Thresholds.Probability(MathF.Log(Release / (1 - Release)) + logOdds / 2),
        };
    }
}
