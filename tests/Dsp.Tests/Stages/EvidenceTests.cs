using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;

namespace RealtimePitch.Dsp.Tests.Stages;

public class EvidenceTests
{
    private static readonly int[] Chord = [50, 57, 66];

    private static float[] ChordSamples => Synth.Render(Signals.RateHz, 0.4, Chord.Select(key => new Tone(key, 0, 1)));

    [Fact]
    public void PlcaGivesAChordsKeysTheLargestShares()
    {
        var plca = Signals.Hops(ChordSamples).Last().Plca;
        Assert.Equal(Chord, Strongest(key => plca.Shares[key]));
        Assert.InRange(plca.Shares.Sum(), 0.7, 1.1);
    }

    [Theory]
    [InlineData(-0.3)]
    [InlineData(0.3)]
    public void PlcaShiftsWithinTheSemitone(double semitones)
    {
        var plca = Signals.Hops(Signals.Glide(0.8, _ => 64 + semitones)).Last().Plca;
        Assert.Equal(semitones, plca[64 - Grid.LowestKey].ShiftSemitones, 0.15);
    }

    [Fact]
    public void PlcasSoundStateFollowsTheTemplateThatSounds()
    {
        const int key = 57 - Grid.LowestKey;
        var (plca, spectrum) = (new ShiftInvariantPlca(), new Spectrum());
        plca.Configure(new() { Instruments = ["piano"] });
        void Hear(int state)
        {
            float[] template = new float[Grid.Bins];
            InstrumentTemplates.BuiltIn.Single(instrument => instrument.Name == "piano").AddTo(template, key, state);
            template.Select(share => MathF.Pow(share, 4f / 3)).ToArray().CopyTo(spectrum.Sharp, 0);
            spectrum.Sharp.CopyTo(spectrum.Mid, 0);
            for (int hop = 0; hop < 40; hop++)
            {
                plca.Update(spectrum, reduceWork: false);
            }
        }

        Hear(state: 0);
        var (attack, decay) = (plca[key].AttackProbability, plca[key].DecayProbability);
        Hear(state: 2);
        Assert.InRange(plca[key].AttackProbability, 0, 0.7 * attack);
        Assert.InRange(plca[key].DecayProbability, 1.4 * decay, 1);
    }

    [Fact]
    public void PlcaLeavesNoiseToItsNoiseComponents() =>
        Assert.InRange(Signals.Hops(Signals.Noise(Signals.RateHz, 3, 0.1)).Last().Plca.Shares.Max(), 0, 0.08);

    [Fact]
    public void SupportGathersOnTheFundamentals()
    {
        var support = Signals.Hops(ChordSamples).Last().Partials;
        Assert.Equal(Chord, Strongest(key => PartialsDetector.NetSupport(support, key)));
    }

    [Theory]
    [InlineData(0.7, 0)]
    [InlineData(0, 6)]
    public void APartialStaysOneEventThroughVibratoAndGlides(double vibratoSemitones, double semitonesPerSecond)
    {
        double PitchAt(double seconds) => 76 + vibratoSemitones * Math.Sin(Math.Tau * 5.5 * seconds) + semitonesPerSecond * seconds;
        var partials = new PartialEvents();
        foreach (var hop in Signals.Hops(Signals.Glide(1, PitchAt, harmonics: 1)))
        {
            partials.Update(hop.Spectrum);
        }

        var strongest = partials.Alive.ToArray().MaxBy(partial => partial.Amplitude);
        Assert.InRange(strongest.AgeHops, 118, 125);
        Assert.Equal(PitchAt(0.97), strongest.Pitch, 0.4);
    }

    [Fact]
    public void AClickIsAnAttackAndASteadyToneIsNot()
    {
        float[] samples = Signals.Glide(1, _ => 69);
        samples[100 * Grid.HopSamples + 20] += 0.8f;
        float[] strengthsDb = [.. Signals.Hops(samples).Select(hop => hop.Attack.StrengthDb)];
        Assert.InRange(strengthsDb[30..100].Max(), 0, 0.5);
        Assert.InRange(strengthsDb[100..103].Max(), 4, 100);
    }

    private static IEnumerable<int> Strongest(Func<int, float> strength) =>
        Enumerable.Range(0, Grid.Keys).OrderByDescending(strength).Take(Chord.Length).Select(key => key + Grid.LowestKey).Order();
}
