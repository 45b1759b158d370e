using RealtimePitch.Dsp.Detection;
using static RealtimePitch.Dsp.Fused.NoteNetwork;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Fused;

/// <summary>
/// The default detector: a learned network weighs the spectrum, PLCA, partial support and the attack. It listens to every key,
/// whatever the range, since only a note that is heard can account for its overtones.
/// </summary>
internal sealed class FusedDetector(FusedModel[] ears) : IDetector
{
    private const float DbPerLoudness = 12;

    private readonly FeatureMap features = new();
    private readonly KeyGate gate = new(ears[0]);
    private readonly KeyTurns turns = new();
    private readonly NoteNetwork network = new(ears[0]);
    private readonly SafetyNet net = new();

    public DecisionRules Configure(in EngineOptions options)
    {
        features.Reset();
        var rules = Adjust(options);
        gate.Reset();
        turns.Reset();
        network.Reset();
        net.Reset();
        return rules;
    }

    public DecisionRules Adjust(in EngineOptions options)
    {
        var ear = ears[(int)Ears.For(options)];
        gate.Use(ear);
        network.Use(ear, options.Sound, options.Voices);
        return FusedRules.For(options);
    }

    public void Detect(Evidence evidence, bool reduceWork, KeyBeliefs beliefs)
    {
        features.Update(evidence);
        var awake = gate.Select(features, evidence, reduceWork);
        network.Step(features, awake, turns.Choose(awake, gate));
        beliefs.Clear();
        float mostSounding = 0;
        foreach (int key in awake)
        {
            Interpret(network.Outputs(key), key, evidence.Spectrum.ReferenceDb, beliefs);
            turns.Hear(key, beliefs.Sounding[key], beliefs.Answers[key]);
            mostSounding = Math.Max(mostSounding, beliefs.Sounding[key]);
        }

        net.Catch(evidence, beliefs, mostSounding);
    }

    private static void Interpret(ReadOnlySpan<float> outputs, int key, float referenceDb, KeyBeliefs beliefs)
    {
        Span<float> probabilities = stackalloc float[2 * Widest];
        for (int i = 0; i <= AnswersOutput; i += Count)
        {
            Store(probabilities, i, Sigmoid(Load(outputs, i)));
        }

        beliefs.Sounding[key] = probabilities[SoundingOutput];
        beliefs.Begun[key] = probabilities[BegunOutput];
        beliefs.Answers[key] = probabilities[AnswersOutput];
        beliefs.WasSounding[key] = probabilities[WasSoundingOutput];
        beliefs.BendSemitones[key] = Math.Clamp(outputs[BendOutput], -2.5f, 2.5f);
        beliefs.LoudnessDb[key] = referenceDb + DbPerLoudness * outputs[LoudnessOutput];

        var odds = beliefs.AgeOdds(key);
        for (int i = 0; i < odds.Length; i += Count)
        {
            Store(odds, i, Exp(Load(outputs, FirstAgeOutput + i)));
        }
    }
}
