using RealtimePitch.Dsp.Detection;

namespace RealtimePitch.Dsp.Fused;

/// <summary>How sure the network must be, for each latency and kind of sound.</summary>
internal static class FusedRules
{
    public static DecisionRules For(in EngineOptions options)
    {
        var balanced = Balanced(options.Sound, isAlone: options.Voices == 1);
        var fast = balanced with { EarlyOnset = 0.5f, KeyChoiceSeconds = 0, SwellHops = Math.Min(balanced.SwellHops, 10) };
        var rules = options.Latency switch
        {
            LatencyMode.Fast when options.Sound == SoundKind.Plucked => fast with { EarlyOnset = 0.3f, DueOnset = 0.9f, Restrike = 0.5f },
            LatencyMode.Fast => fast,

            // Many a syllable is over before an accurate decision is due.
            LatencyMode.Accurate when options.Sound != SoundKind.Speech => balanced with
            {
                DueOnset = 0.8f,
                LateOnset = 0.78f,
                LeastAgeSeconds = 0.11f,
                SwellHops = 25,
                SpeakingSeconds = balanced.SpeakingSeconds > 0 ? 0.012f : 0,
            },
            _ => balanced,
        };
        return rules.WithSensitivity(options.Sensitivity);
    }

    private static DecisionRules Balanced(SoundKind sound, bool isAlone)
    {
        var usual = new DecisionRules { EarlyOnset = 0.98f, DueOnset = 0.75f, LateOnset = 0.85f, Restrike = 0.85f, Heard = 0.1f };

        // A blown, bowed or sung note slides onto its pitch.
        var held = usual with { KeyChoiceSeconds = 0.04f, SpeakingSeconds = 0.008f };
        return sound switch
        {
            SoundKind.Sustained when isAlone => held with { DueOnset = 0.7f, Restrike = 0.95f, SwellHops = 6 },
            SoundKind.Sustained => held,
            SoundKind.Voice => held with { DueOnset = 0.7f, LateOnset = 0.95f, Restrike = 0.9f, SpeakingSeconds = 0.016f },
            SoundKind.Plucked => usual with { EarlyOnset = 0.9f, DueOnset = 0.85f, LateOnset = 0.9f },
            SoundKind.Piano => usual with { DueOnset = 0.8f, Swell = 0.9f, SwellHops = 18, Release = 0.1f, ReleaseHops = 5, Heard = 0.5f },
            SoundKind.Speech => usual with { EarlyOnset = 0.9f, ReleaseHops = 5 },
            _ => usual with { DueOnset = 0.82f, Swell = 0.9f, ReleaseHops = 5 },
        };
    }
}
