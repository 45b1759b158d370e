namespace RealtimePitch.Dsp.Detection;

/// <summary>The thresholds by which the tracker turns a detector's probabilities into notes.</summary>
internal readonly record struct DecisionRules()
{
    /// <summary>A note sent at about this age is the last that a player feels as prompt.</summary>
    private const float DueSeconds = 0.04f;

    /// <summary>By this age, waiting tells little more.</summary>
    private const float LateSeconds = 0.1f;

    /// <summary>The probability that sends a note whose onset is this very moment.</summary>
    public float EarlyOnset { get; init; } = 0.5f;

    /// <summary>The same at <see cref="DueSeconds"/>.</summary>
    public float DueOnset { get; init; } = 0.5f;

    /// <summary>The same from <see cref="LateSeconds"/> on.</summary>
    public float LateOnset { get; init; } = 0.5f;

    /// <summary>The least probability that strikes a sounding key again.</summary>
    public float Restrike { get; init; } = 0.5f;

    /// <summary>No note is sent younger than this.</summary>
    public float LeastAgeSeconds { get; init; }

    /// <summary>Until a note is this old, its own key must be likely enough alone: the pitch may still be on its way.</summary>
    public float KeyChoiceSeconds { get; init; }

    /// <summary>A key this likely to sound for <see cref="SwellHops"/> is a note even with no onset, as in a fade-in.</summary>
    public float Swell { get; init; } = 0.8f;

    public int SwellHops { get; init; } = 12;

    /// <summary>A note less likely than this for <see cref="ReleaseHops"/> ends.</summary>
    public float Release { get; init; } = 0.25f;

    public int ReleaseHops { get; init; } = 3;

    /// <summary>A note's settled offset is the last moment at which, in hindsight, it was this likely.</summary>
    public float Heard { get; init; } = 0.4f;

    /// <summary>A blown, bowed or sung note is felt to begin when its pitch speaks, this long after its first trace.</summary>
    public float SpeakingSeconds { get; init; }

    /// <summary>The probability that sends a note of this age.</summary>
    public float NeededAt(float ageSeconds) => ageSeconds < DueSeconds
        ? float.Lerp(EarlyOnset, DueOnset, ageSeconds / DueSeconds)
        : float.Lerp(DueOnset, LateOnset, Math.Min(1, (ageSeconds - DueSeconds) / (LateSeconds - DueSeconds)));

    /// <summary>Sensitivity 0.5 changes nothing; 0 and 1 multiply and divide the odds asked of a new note by about seven.</summary>
    public DecisionRules WithSensitivity(double sensitivity)
    {
        float factor = MathF.Exp(4 * (0.5f - (float)sensitivity));
        return this with
        {
            EarlyOnset = ScaleOdds(EarlyOnset, factor),
            DueOnset = ScaleOdds(DueOnset, factor),
            LateOnset = ScaleOdds(LateOnset, factor),
            Restrike = ScaleOdds(Restrike, factor),
            Swell = ScaleOdds(Swell, factor),
            Release = ScaleOdds(Release, MathF.Sqrt(factor)),
        };
    }

    private static float ScaleOdds(float probability, float factor) => probability * factor / (probability * factor + 1 - probability);
}
