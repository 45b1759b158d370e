using System.Numerics;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Realtime.Sound;

namespace RealtimePitch.Realtime.Tests.Sound;

public sealed class SynthesiserTests
{
    private const int RateHz = 48_000;

    private static readonly Settings On = new() { Synth = true };
    private static readonly NoteEvent A4 = new() { NoteId = 1, Key = 69, Pitch = 69, Velocity = 100, LevelDb = -20 };

    public static TheoryData<SynthVoice> Voices => [.. Enum.GetValues<SynthVoice>()];

    [Theory]
    [MemberData(nameof(Voices))]
    public void ANoteSoundsAtOnceAtItsPitchFollowsABendAndDiesAwayWithoutAClick(SynthVoice voice)
    {
        var synth = new Synthesiser(On with { SynthVoice = voice }) { TuningHz = 442 };
        Assert.All(Render(synth, 0.1), sample => Assert.Equal(0, sample));
        synth.Post(A4, isMuted: false);
        float[] held = Render(synth, 0.3);
        synth.Post(A4 with { Kind = NoteEventKind.Pitch, Pitch = 72, CorrectionSemitones = -1.5f }, isMuted: false);
        float[] bent = Render(synth, 0.3);
        synth.Post(A4 with { Kind = NoteEventKind.Off }, isMuted: false);
        float[] tail = Render(synth, 2), all = [.. held, .. bent, .. tail];

        Assert.InRange(Array.FindIndex(held, sample => sample != 0), 0, 1);
        Assert.Equal(442, StrongestHz(held), 1.0);
        Assert.Equal(442 * Math.Pow(2, 1.5 / 12), StrongestHz(bent), 1.0);
        Assert.InRange(held.Max(), 0.08, 0.4);
        Assert.All(tail[^1000..], sample => Assert.Equal(0, sample));
        Assert.InRange(all.Zip(all.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0, 0.4 * held.Max());
    }

    [Fact]
    public void VelocityAndVolumeSetTheLevelAndNoChordClips()
    {
        Assert.InRange(Peak(On, A4 with { Velocity = 40 }) / Peak(On, A4), 0.08, 0.2);
        Assert.Equal(0.25, Peak(On with { SynthVolume = 0.35 }, A4) / Peak(On, A4), 0.01);
        NoteEvent[] cluster = [.. Enumerable.Range(1, 100).Select(id => A4 with { NoteId = id, Pitch = id, Velocity = 127 })];
        Assert.InRange(Peak(On with { SynthVolume = 1 }, cluster), 0.5, 0.91);
    }

    [Fact]
    public void AHighNoteDoesNotAlias()
    {
        var synth = new Synthesiser(On with { SynthVoice = SynthVoice.Lead });
        synth.Post(A4 with { Pitch = 117 }, isMuted: false);
        float[] sound = Render(synth, 0.3);
        Assert.All([4, 5, 6], harmonic => Assert.InRange(Amplitude(sound, RateHz - harmonic * 7040) / Amplitude(sound, 7040), 0, 1e-3));
    }

    [Fact]
    public void NoNoteOutlivesAMuteOrAFullQueueAndNothingIsAllocated()
    {
        var (synth, buffer) = (new Synthesiser(On), new float[2 * RateHz]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        synth.Post(A4, isMuted: false);
        synth.Post(A4 with { NoteId = 2 }, isMuted: false);
        synth.Render(buffer, 2, RateHz);
        for (int hop = 0; hop < 5000; hop++)
        {
            synth.Post(A4 with { Kind = NoteEventKind.Pitch }, isMuted: false);
        }

        synth.Post(A4 with { Kind = NoteEventKind.Off }, isMuted: false);
        synth.Render(buffer, 2, RateHz);
        float afterOverflow = buffer[^1];
        synth.Post(A4 with { Kind = NoteEventKind.Pitch, NoteId = 2 }, isMuted: false);
        synth.Render(buffer, 2, RateHz);
        float afterNextPitch = buffer[^101];
        synth.Post(A4 with { Kind = NoteEventKind.Pitch, NoteId = 2 }, isMuted: true);
        synth.Render(buffer, 2, RateHz);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((0, true, 0), (afterOverflow, afterNextPitch != 0, buffer[^1]));
    }

    [Fact]
    public void ASlurKeepsTheEnvelopeWhereATonguedNoteStrikesAnew()
    {
        Assert.InRange(Jump(isSlurred: true), 0.8, 1.1);
        Assert.InRange(Jump(isSlurred: false), 2, 10);

        static double Jump(bool isSlurred)
        {
            var synth = new Synthesiser(Settings.FromPreset("solo") with { Synth = true });
            synth.Post(A4, isMuted: false);
            float before = Render(synth, 2)[^2000..].Max();
            synth.Post(A4 with { Kind = NoteEventKind.Off, IsSlurred = isSlurred }, isMuted: false);
            synth.Post(A4 with { NoteId = 2, Key = 71, Pitch = 71, IsSlurred = isSlurred }, isMuted: false);
            float[] after = Render(synth, 0.3);
            Assert.Equal(494, StrongestHz(after), 1.0);
            return after.Max() / before;
        }
    }

    [Fact]
    public void ItObeysPriorityExpressionAndThePedalUntilPanic()
    {
        var synth = new Synthesiser(On.With("priority", "highest").With("expression", "breath").With("program", "17"));
        synth.Post(A4, isMuted: false);
        synth.Post(A4 with { NoteId = 2, Key = 64, Pitch = 64 }, isMuted: false);
        synth.EndHop();
        float[] loud = Render(synth, 0.6)[^9600..];
        synth.Post(A4 with { Kind = NoteEventKind.Pitch, LevelDb = -43 }, isMuted: false);
        float[] soft = Render(synth, 0.6)[^9600..];
        Assert.InRange(Amplitude(loud, 329.6) / Amplitude(loud, 440), 0, 1e-3);
        Assert.Equal(0.25, Amplitude(soft, 440) / Amplitude(loud, 440), 0.02);

        synth.Pedal(sustain: true, freeze: false);
        synth.Post(A4 with { Kind = NoteEventKind.Off }, isMuted: false);
        Assert.InRange(Render(synth, 1)[^1000..].Max(), 0.01, 1);
        synth.Panic();
        Assert.All(Render(synth, 1)[^1000..], sample => Assert.Equal(0, sample));
    }

    private static float[] Render(Synthesiser synth, double seconds)
    {
        var samples = new float[(int)(seconds * RateHz)];
        for (int at = 0; at < samples.Length; at += 100)
        {
            synth.Render(samples.AsSpan(at, 100), 1, RateHz);
        }

        return samples;
    }

    private static double Peak(Settings settings, params NoteEvent[] notes)
    {
        var synth = new Synthesiser(settings);
        Render(synth, 0.1);
        Array.ForEach(notes, note => synth.Post(note, isMuted: false));
        return Render(synth, 0.1).Max(Math.Abs);
    }

    private static double StrongestHz(float[] sound) => Enumerable.Range(420, 80).MaxBy(hz => Amplitude(sound, hz));

    private static double Amplitude(float[] sound, double hz) => sound
        .Select((sample, i) => sample * (1 - Math.Cos(Math.Tau * i / sound.Length)) * Complex.Exp(new(0, Math.Tau * hz * i / RateHz)))
        .Aggregate(Complex.Add).Magnitude;
}
