namespace RealtimePitch.Dsp.Detection;

/// <summary>Turns one hop's evidence into beliefs about each key. Neither method may allocate.</summary>
internal interface IDetector
{
    /// <summary>Takes new settings, forgets the past, and says how its beliefs are to be acted on.</summary>
    DecisionRules Configure(in EngineOptions options);

    void Detect(Evidence evidence, bool reduceWork, KeyBeliefs beliefs);
}
