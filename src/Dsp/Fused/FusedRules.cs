using RealtimePitch.Dsp.Detection;

namespace RealtimePitch.Dsp.Fused;

/// <summary>How sure the network must be, for each latency and kind of sound.</summary>
internal static class FusedRules
{
    public static DecisionRules For(in EngineOptions options)
    {
        var rules = options.Latency switch
        {
            LatencyMode.Fast => new DecisionRules { EarlyOnset = 0.45f, DueOnset = 0.5f, LateOnset = 0.55f },
            LatencyMode.Accurate => new DecisionRules { DueOnset = 0.6f, LateOnset = 0.55f, LeastAgeSeconds = 0.11f },
            _ => new DecisionRules { EarlyOnset = 0.9f, DueOnset = 0.8f, LateOnset = 0.8f, Restrike = 0.85f },
        };
        return rules.WithSensitivity(options.Sensitivity);
    }
}
