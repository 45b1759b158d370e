using RealtimePitch.Dsp.Presets;
using static RealtimePitch.Dsp.Tests.Signals;

namespace RealtimePitch.Dsp.Tests.Engine;

/// <summary>
/// A quick seeded sweep: families of sounds that any musician would name, of which nearly every draw must come out right.
/// </summary>
public class PlainSoundTests
{
    private const int Draws = 12, MostWrong = 1;

    [Fact]
    public void ATakesFirstNoteIsHeardAtAnyLevelAndTuning() => Sweep(random =>
    {
        var (preset, key) = AnyInstrument(random);
        double pitch = key + Between(random, -0.45, 0.45);
        return new(Synth.Render(RateHz, 1.2, new Tone(pitch, 0.3, 0.7, Gain(Between(random, -40, -4)))), preset, pitch);
    });

    [Fact]
    public void ASoftNoteIsHeardJustAfterALoudOne() => Sweep(random =>
    {
        var (preset, key) = AnyInstrument(random);
        var soft = new Tone(key + random.Next(1, 6), Between(random, 1.05, 1.5), 0.6, 0.6 * Gain(Between(random, -35, -15)));
        return new(Synth.Render(RateHz, 2.2, new Tone(key, 0.2, 0.6, 0.6), soft), preset, key, soft.Pitch);
    });

    /// <summary>From E2 up. A quiet note in a bass's lowest octave can still be taken for the thump's own ringing.</summary>
    [Fact]
    public void AQuietNoteIsHeardJustAfterAThump() => Sweep(random =>
    {
        var (preset, key) = AnyInstrument(random);
        key += key < 40 ? 12 : 0;
        double fallSeconds = Between(random, 0.003, 0.02);
        float[] note = Synth.Render(RateHz, 1.8, new Tone(key, Between(random, 0.6, 1), 0.6, Gain(Between(random, -42, -25))));
        return new(Shaped(note, (x, t) => x + (t < 0.2 ? 0 : 0.9 * Math.Exp((0.2 - t) / fallSeconds))), preset, key);
    });

    [Fact]
    public void ASlowCrescendoIsNotTakenForTheRoom() => Sweep(random =>
    {
        var (key, dbPerSecond) = (random.Next(50, 82), Between(random, 2, 6));
        return new(Shaped(Glide(30 / dbPerSecond, _ => key, gain: 1), (x, t) => x * Gain(dbPerSecond * t - 72)), "solo", key);
    });

    [Fact]
    public void ATremoloStrikesNothingAgain() => Sweep(random =>
    {
        var (key, hz, depth) = (random.Next(45, 68), Between(random, 3, 8), Between(random, 0.3, 0.6));
        float[] fifth = Synth.Render(RateHz, 2.2, new Tone(key, 0.2, 1.8), new Tone(key + 7, 0.26, 1.74));
        return new(Shaped(fifth, (x, t) => x * (1 - depth * (1 - Math.Cos(Math.Tau * hz * (t - 0.2))) / 2)), "guitar", key, key + 7);
    });

    [Fact]
    public void TwoReedsThatBeatAreOneNote() => Sweep(random =>
    {
        var (key, apart) = (random.Next(55, 82), Between(random, 0.04, 0.2));
        float[] Reed(double pitch, double gain) => Glide(2.2, t => t is > 0.2 and < 2 ? pitch : double.NaN, gain: gain);
        return new(Mix(Reed(key, 0.15), Reed(key + apart, Between(random, 0.06, 0.11))), "general", key);
    });

    [Fact]
    public void ALowNoteKeepsItsKeyWithoutItsFundamental() => Sweep(random =>
    {
        int key = random.Next(38, 51);
        double PitchAt(double t) => t is > 0.3 and < 1 ? key : double.NaN;
        return new(Mix(Glide(1.2, PitchAt, harmonics: 14), Glide(1.2, PitchAt, harmonics: 1, gain: -0.145)), "guitar", key);
    });

    [Fact]
    public void ARaspDoesNotDropTheOctave() => Sweep(random =>
    {
        var (key, rasp) = (random.Next(50, 72), Between(random, 0.05, 0.2));
        float[] voice = Glide(1.3, t => t is > 0.3 and < 1.1 ? key : double.NaN, harmonics: 10);
        return new(Shaped(voice, (x, t) => x * (1 + rasp * Math.Sin(Math.PI * Synth.Hz(key) * t))), "voice", key);
    });

    [Fact]
    public void ADroneDoesNotInterruptTheTune() => Sweep(random =>
    {
        var (key, below) = (random.Next(62, 78), random.Next(5, 20));
        double[] tune = [key, key + 2, key + 5, key + 3];
        float[] lead = Glide(2, t => t < 0.2 ? double.NaN : tune[(int)((t - 0.2) / 0.45)]);
        float[] drone = Glide(2, t => t < 0.2 ? double.NaN : key - below, gain: 0.15 * Gain(Between(random, -30, -15)));
        return new(Mix(lead, drone), "solo", tune);
    });

    [Theory]
    [InlineData("guitar")]
    [InlineData("solo")]
    [InlineData("voice")]
    public void ASlideLeavesNoHoleAndReachesItsGoal(string preset) => AssertFewFaults(random =>
    {
        var (key, step, seconds) = (random.Next(52, 68), random.GetItems([-7, -5, -3, 3, 5, 7], 1)[0], Between(random, 0.15, 0.7));
        float[] slide = Glide(1.8, t => t < 0.2 ? double.NaN : key + step * Math.Clamp((t - 0.6) / seconds, 0, 1));
        NoteEvent[] pitches = [.. Hear(slide, preset).Where(e => e.Kind == NoteEventKind.Pitch && e.SentSeconds > 0.4)];
        bool isWhole = pitches.DistinctBy(e => e.SentSeconds).Count() * PitchEngine.HopSeconds > 1.34;
        return isWhole && Math.Abs(pitches[^1].Pitch - key - step) < 0.2 ? null : $"{key} by {step} in {seconds:F2} s";
    });

    private static void Sweep(Func<Random, Draw> draw) => AssertFewFaults(random =>
    {
        var (samples, preset, pitches) = draw(random);
        int[] keys = [.. Hear(samples, preset).Where(e => e.Kind == NoteEventKind.On).Select(e => e.Key)];
        bool isRight = keys.Length == pitches.Length && keys.Zip(pitches).All(pair => Math.Abs(pair.First - pair.Second) < 0.7);
        return isRight ? null : $"{preset}: {string.Join(' ', keys)} for {string.Join(' ', pitches.Select(pitch => $"{pitch:F2}"))}";
    });

    private static void AssertFewFaults(Func<Random, string?> faultOf)
    {
        string[] faults = [.. Enumerable.Range(1, Draws).Select(seed => faultOf(new Random(7919 * seed))).OfType<string>()];
        Assert.True(faults.Length <= MostWrong, string.Join("; ", faults));
    }

    private static List<NoteEvent> Hear(float[] samples, string preset) =>
        Events(Mix(samples, Noise(samples.Length, 9, 2e-4)), Settings.FromPreset(preset).Engine);

    private static (string Preset, int Key) AnyInstrument(Random random) => random.Next(4) switch
    {
        0 => ("bass", random.Next(28, 52)),
        1 => ("guitar", random.Next(40, 78)),
        2 => ("piano", random.Next(33, 96)),
        _ => ("general", random.Next(40, 88)),
    };

    private static float[] Shaped(float[] samples, Func<double, double, double> shape) =>
        [.. samples.Select((sample, i) => (float)shape(sample, (double)i / RateHz))];

    private static double Between(Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    private static double Gain(double db) => Math.Pow(10, db / 20);

    private sealed record Draw(float[] Samples, string Preset, params double[] Pitches);
}
