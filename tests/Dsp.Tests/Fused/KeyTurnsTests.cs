using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using static RealtimePitch.Dsp.Tests.Signals;

namespace RealtimePitch.Dsp.Tests.Fused;

/// <summary>What saves work: keys that take turns, a gate that dozes, and silence.</summary>
public class KeyTurnsTests
{
    private static readonly int[] Chord = [43, 55, 62, 71];
    private static readonly float[] Audio = Synth.Render(RateHz, 2, Chord.Select(key => new Tone(key, 0.2, 1.6)));

    [Fact]
    public void SureKeysRestButNeverForMoreThanTwoHops()
    {
        int[] waitedHops = new int[Grid.Keys];
        var hops = Turns(answers: 0);
        foreach (var (awake, chosen) in hops)
        {
            Assert.Subset(awake.ToHashSet(), chosen.ToHashSet());
            for (int key = 0; key < Grid.Keys; key++)
            {
                // A key that wakes is overdue.
                waitedHops[key] = !awake.Contains(key) ? 2 : chosen.Contains(key) ? 0 : waitedHops[key] + 1;
            }

            Assert.InRange(waitedHops.Max(), 0, 2);
        }

        Assert.InRange(hops.Sum(hop => hop.Chosen.Length), 1, 0.7 * hops.Sum(hop => hop.Awake.Length));
    }

    [Fact]
    public void AKeyThatMayHaveBegunNeverWaits() => Assert.All(Turns(answers: 0.05f), hop => Assert.Equal(hop.Awake, hop.Chosen));

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-3)]
    public void AnOnsetAfterARestIsAsPromptWhereverItFallsAmongTheTurns(double noiseGain)
    {
        double[] lags = [.. Enumerable.Range(0, 8).Select(hop =>
        {
            double onset = 0.6 + hop * PitchEngine.HopSeconds;
            float[] audio = Mix(Synth.Render(RateHz, 1, new Tone(57, onset, 0.25)), Noise(RateHz, hop, noiseGain));
            return Assert.Single(Events(audio, new()), e => e.Kind == NoteEventKind.On).SentSeconds - onset;
        })];
        Assert.InRange(lags.Max() - lags.Min(), 0, 1.01 * PitchEngine.HopSeconds);
        Assert.InRange(lags.Max(), 0, 0.04);
    }

    private static List<(int[] Awake, int[] Chosen)> Turns(float answers)
    {
        var (features, gate, turns) = (new FeatureMap(), new KeyGate(FusedModel.BuiltIn[(int)Ear.General]), new KeyTurns());
        for (int key = 0; key < Grid.Keys; key++)
        {
            turns.Hear(key, Chord.Contains(Grid.LowestKey + key) ? 1 : 0, answers);
        }

        List<(int[], int[])> hops = [];
        foreach (var evidence in Hops(Audio))
        {
            features.Update(evidence);
            int[] awake = [.. gate.Select(features, mayDoze: true, reduceWork: false)];
            hops.Add((awake, [.. turns.Choose(awake, gate)]));
        }

        return hops;
    }
}
