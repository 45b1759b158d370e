using CsCheck;

namespace RealtimePitch.Dsp.Tests.Engine;

public class ContractTests
{
    private static readonly Tone[] Phrase = [new(52, 0.1, 0.5), new(59, 0.1, 0.9), new(68, 0.3, 0.3), new(68, 0.7, 0.3), new(45, 0.8, 0.6)];

    public static TheoryData<DetectorKind> Detectors => [.. Enum.GetValues<DetectorKind>()];

    [Theory]
    [MemberData(nameof(Detectors))]
    public void TheBlockSizeChangesNothing(DetectorKind detector)
    {
        float[] samples = Synth.Render(44_100, 1.3, Phrase);
        var (options, random) = (new EngineOptions { Detector = detector, AutoTuning = true }, new Random(1));
        var expected = Signals.Events(samples, options, 44_100, () => 1024);

        Assert.Contains(expected, e => e.Kind == NoteEventKind.On);
        Assert.All<Func<int>>([() => 1, () => 63, () => random.Next(2049)],
            block => Assert.Equal(expected, Signals.Events(samples, options, 44_100, block)));
    }

    [Theory]
    [InlineData(8_000)]
    [InlineData(22_050)]
    [InlineData(48_000)]
    [InlineData(192_000)]
    public void EveryRateGivesTheSameNotes(int rateHz)
    {
        var notes = Signals.Notes(Synth.Render(rateHz, 1.6, Phrase), new(), rateHz);
        Assert.Equal(Phrase.Select(tone => (int)tone.Pitch).Order(), notes.Select(note => note.Key).Order());
        Assert.All(Phrase, tone =>
            Assert.Contains(notes, note => note.Key == tone.Pitch && Math.Abs(note.TimeSeconds - tone.StartSeconds) < 0.02));
    }

    [Fact]
    public void NothingSentDependsOnLaterAudio()
    {
        float[] samples = Synth.Render(44_100, 1.3, Phrase);
        var whole = Signals.Events(samples, new(), 44_100);
        foreach (double moment in whole.Where(e => e.Kind == NoteEventKind.On).Select(e => e.SentSeconds))
        {
            var altered = Signals.Events([.. samples[..(int)Math.Round(moment * 44_100)], .. Signals.Noise(5000, 1)], new(), 44_100);
            Assert.Equal(whole.Where(e => e.SentSeconds <= moment), altered.Where(e => e.SentSeconds <= moment));
        }
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void AResetEngineIsANewOne(DetectorKind detector)
    {
        var engine = new PitchEngine();
        engine.Prepare(48_000, 2048, new() { Detector = detector, AutoTuning = true });
        float[] samples = Synth.Render(48_000, 1.3, Phrase);
        var first = Signals.Events(engine, samples);
        foreach (float[] block in Synth.Render(48_000, 0.71, new Tone(70.3, 0, 1, Gain: 0.9)).Chunk(2048))
        {
            engine.Process(block);
        }

        engine.Skip(1234);
        engine.Reset();
        Assert.Equal(first, Signals.Events(engine, samples));
    }

    [Fact]
    public void NothingIsAllocatedAfterPrepare()
    {
        float[] samples = Synth.Render(48_000, 1.28, Phrase), spectrum = new float[PitchEngine.SpectrumBins];
        EngineOptions[] settings =
        [
            .. Enum.GetValues<DetectorKind>().Select(detector => new EngineOptions { Detector = detector, AutoTuning = true }),
            .. Enum.GetValues<SoundKind>().Select(sound => new EngineOptions { Sound = sound, Voices = (int)sound }),
            new() { Instruments = ["violin", "cello"], Latency = LatencyMode.Accurate, TuningHz = 415 },
        ];
        var engine = new PitchEngine();
        engine.Prepare(48_000, 128, new());
        long before = GC.GetAllocatedBytesForCurrentThread(), events = 0;
        foreach (var options in settings)
        {
            engine.Reconfigure(options);
            for (int at = 0; at < samples.Length; at += 128)
            {
                engine.ReduceWork = at > 40_000;
                events += engine.Process(samples.AsSpan(at, 128)).Length;
            }

            engine.CopySpectrumDb(spectrum);
            engine.Skip(100);
            engine.Flush();
            engine.Reset();
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(events, 1000, long.MaxValue);
    }

    [Fact]
    public void SkippedAudioKeepsTheClockTrue()
    {
        var engine = new PitchEngine();
        engine.Prepare(Signals.RateHz, 2048, new());
        engine.Skip(3600L * Signals.RateHz);
        var on = Signals.Events(engine, Synth.Render(Signals.RateHz, 1, new Tone(60, 0.2, 0.5))).First();
        Assert.Equal(3600.2, on.TimeSeconds, 0.015);
    }

    [Fact]
    public void WhateverTheSamplesEveryNoteEndsAndTimeRunsForward()
    {
        var pieces = Gen.OneOf(
            Gen.Select(Gen.Double[15, 115], Gen.Double[0, 3], (pitch, gain) =>
                Synth.Render(Signals.RateHz, 0.15, new Tone(pitch, 0, 1, gain))),
            Gen.Float.Array[1, 300],
            Gen.Int[0, 4].Select(i => Enumerable.Repeat(new[] { float.NaN, float.PositiveInfinity, 1, 0, 1e30f }[i], 900).ToArray()));
        var options = Gen.Select(Gen.Enum<DetectorKind>(), Gen.Enum<SoundKind>(), Gen.Int[0, 4], Gen.Int[-48, 48], (kind, sound, n, by) =>
            new EngineOptions { Detector = kind, Sound = sound, Voices = n, Transpose = by, Sensitivity = 1 });
        Gen.Select(pieces.Array[1, 10], options, Gen.Int[1, 2048]).Sample(
            (parts, settings, block) =>
            {
                var events = Signals.Events([.. parts.SelectMany(part => part)], settings, nextBlock: () => block);
                Assert.Equal(events.Select(e => e.SentSeconds).Order(), events.Select(e => e.SentSeconds));
                Assert.All(events, e =>
                    Assert.True(e is { Key: >= 0 and <= 127, Velocity: >= 1 and <= 127, FrequencyHz: > 10 and < 9000 }));
                Assert.All(events.GroupBy(e => e.NoteId), note => Assert.Equal(
                    [NoteEventKind.On, NoteEventKind.Off, NoteEventKind.Settled],
                    note.Select(e => e.Kind).Where(kind => kind is not (NoteEventKind.Pitch or NoteEventKind.PastPitch))));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 60,
            threads: 1);
    }

    [Fact]
    public void AWrongCallNamesItsCause()
    {
        var engine = new PitchEngine();
        Assert.Contains("Prepare", Assert.Throws<InvalidOperationException>(() => engine.Process([])).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>("sampleRateHz", () => engine.Prepare(7_999, 64, new()));
        Assert.Equal(
            "tuning must be from 415 to 466, not 400",
            Assert.Throws<ArgumentException>(() => engine.Prepare(48_000, 64, new() { TuningHz = 400 })).Message);
        engine.Prepare(48_000, 64, new());
        Assert.Throws<ArgumentOutOfRangeException>(() => engine.Process(new float[65]));
    }
}
