using RealtimePitch.Dsp.Detection;

namespace RealtimePitch.Dsp.Fused;

/// <summary>How sure the network must be, for each latency and kind of sound. <c>training/thresholds.py</c> fits the table.</summary>
internal static class FusedRules
{
    /// <summary>After each <see cref="SoundKind"/>: a bass, a sustained sound that is alone, and one among more than two.</summary>
    private const int Bass = 6, Solo = 7, Crowd = 8, Kinds = 9;

    /// <summary>By latency, then kind.</summary>
    private static readonly Thresholds[] Fitted = ModelFile.Open("thresholds.bin").ReadArray<Thresholds>();

    public static DecisionRules For(in EngineOptions options)
    {
        int kind = options switch
        {
            { Sound: SoundKind.Sustained, Voices: 1 } => Solo,
            { Sound: SoundKind.Sustained, Voices: > 2 } => Crowd,
            _ => Ears.For(options) == Ear.Bass ? Bass : (int)options.Sound,
        };
        return With(Fitted[(int)options.Latency * Kinds + kind], options);
    }

    public static DecisionRules With(in Thresholds thresholds, in EngineOptions options)
    {
        // The wait is shorter than the fastest repeats, and many a syllable would be over before it.
        bool waits = options.Latency == LatencyMode.Accurate && options.Sound != SoundKind.Speech;
        var usual = new DecisionRules
        {
            Needed = thresholds,
            LoneLogOdds = 0.7f,
            LoneHops = 14,
            FollowsSlides = options.Voices <= 1 && Ears.For(options) != Ear.Bass,
            Heard = 0.3f,
            LeastAgeSeconds = waits ? 0.05f : 0,
        };
        var rules = options.Sound switch
        {
            // A blown, bowed or sung note slides onto its pitch.
            SoundKind.Sustained => usual with { SpeakingSeconds = 0.008f },
            SoundKind.Voice => usual with { SpeakingSeconds = 0.016f, ReleaseHops = 6 },
            SoundKind.Plucked => usual with { LineLogOdds = 0.3f, LatestSwellSeconds = 0.42f, MayBeOverdriven = true },
            SoundKind.Piano => usual with { Release = 0.1f, ReleaseHops = 5, Heard = 0.5f, TouchShare = 0.3f },
            SoundKind.Speech => usual with { ReleaseHops = 5, Heard = 0.1f },
            _ => usual with { ReleaseHops = 5 },
        };
        return rules.WithSensitivity(options.Sensitivity);
    }
}
