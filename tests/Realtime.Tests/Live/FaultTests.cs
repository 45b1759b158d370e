using NAudio.Wave;
using RealtimePitch.Devices;
using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Tests.Live;

public sealed class FaultTests
{
    private const int RateHz = HandSource.RateHz;

    [Fact]
    public void OldAudioIsDroppedButRecordedAndTheClockStaysTrue()
    {
        var (source, file) = (new HandSource { IsRealTime = true }, new MemoryStream());
        using var stage = new Stage(source, setup => setup with { Take = new(file, RateHz, 1) });
        source.Write(Stage.HeldChord(1), waitedSeconds: 0.06);
        Eventually.True(() => stage.Pipeline.Health is { IsOverloaded: true, DroppedSamples: RateHz });
        source.Feed.Miss(RateHz);
        source.Write(Synth.Render(RateHz, 2, new Tone(69, 1.2, 0.5)));
        stage.Stop();

        var note = Assert.Single(stage.Notes.Of(NoteEventKind.On));
        Assert.Equal(3.2, note.TimeSeconds, 0.05);
        Assert.False(stage.Pipeline.Health.IsOverloaded);
        Assert.Equal((RateHz, RateHz), (stage.Stat("dropped_samples"), stage.Stat("missed_samples")));
        Assert.InRange(stage.Stat("reduced_hops"), 120, 130);
        using var take = new WaveFileReader(new MemoryStream(file.ToArray()));
        Assert.Equal(4, take.TotalTime.TotalSeconds);
    }

    [Fact]
    public void AThreadThatThrowsEndsTheRunWithItsNotesReleasedAndItsFilesFinished()
    {
        var (source, fault) = (new HandSource(), new InvalidOperationException());
        using var stage = new Stage(source);
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        stage.Pipeline.StartGuarded("faulty", () => throw fault);
        stage.RunToEnd();

        Assert.Equal((fault, 0, true), (stage.Pipeline.Failure, stage.Port.Sounding.Count, stage.Notes.IsFinished));
        stage.Notes.AssertWholeNotes();
    }

    [Fact]
    public void AStalledInputReleasesItsNotes()
    {
        var source = new HandSource { StallSeconds = 0.3 };
        using var stage = new Stage(source);
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Ons.Count >= 3 && stage.Port.Sounding.Count == 0);
    }

    [Fact]
    public void ABlockedPortStallsNeitherTheAnalysisNorTheExit()
    {
        var source = new HandSource();
        using var stage = new Stage(source);
        stage.Port.Flow.Reset();
        float[] samples = Stage.HeldChord(4);
        source.Write(samples);
        stage.AwaitReport("is blocked");
        stage.Stop();
        Assert.Equal(Stage.Offline(samples), stage.Notes.Events);
        Assert.False(stage.Port.IsClosed);
    }

    [Fact]
    public void ALostPortIsReplacedAndTheNewOneSilencedFirst()
    {
        var source = new HandSource();
        using var stage = new Stage(source);
        stage.Port.IsAlive = false;
        stage.AwaitReport("is gone");
        stage.AwaitReport("is back");
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.SparePort.Sounding.SequenceEqual(Stage.Triad));
        Assert.True(stage.Port.IsClosed);
        Assert.Equal(16, stage.SparePort.Messages.TakeWhile(message => message.Status >> 4 != 9).Count(message => message.Data1 == 123));
    }

    [Fact]
    public void AFullDiskAFailingConsumerAndABlockedOneStopNothingElse()
    {
        var (source, failing, blocked) = (new HandSource(), new Collector { Throws = new IOException("broken") }, new Collector());
        blocked.Flow.Reset();
        var take = new WavTake(new SmallDisk(), RateHz, 1);
        using var stage = new Stage(source, setup => setup with { Take = take, Consumers = [failing, blocked, .. setup.Consumers] });
        source.Write(Stage.HeldChord());
        stage.AwaitReport("the recording has stopped, and the notes go on without it: No space left");
        stage.AwaitReport("broken");
        for (int second = 0; second < 60; second++)
        {
            source.Write(Synth.Render(RateHz, 1, Stage.Triad.Select(note => new Tone(note.Key, 0.2, 0.7))));
        }

        stage.Stop(new CancellationToken(canceled: true));
        stage.AwaitReport("left unfinished");
        blocked.Flow.Set();

        Assert.True(stage.Port.Ons.Count > 3 * 60 && stage.Notes.Events.Count > 10_000);
        Assert.Empty(stage.Port.Sounding);
        Assert.True(stage.Notes.IsFinished && stage.Pipeline.HasOutputFailed);
    }

    [Fact]
    public void AnUnpluggedDeviceIsReopenedWithTheGapOnTheClock()
    {
        var (first, second) = (new FakeStream(channels: 3), new FakeStream(channels: 3));
        int attempts = 0;
        var source = new DeviceSource(new(null, [2]), mayBeMissing: false, (_, before) =>
            before is null ? first : ++attempts > 1 ? second : throw new DeviceException("it is busy"));
        using var stage = new Stage(source, setup => setup with { Settings = new() { MaxBacklogMs = 60_000 } });
        float[] onSecondChannel = [.. Stage.HeldChord().SelectMany(sample => new[] { 0, sample, 0 })];

        Eventually.True(() => first.Callback is not null);
        first.Callback!(onSecondChannel, hadXrun: true);
        first.IsAlive = false;
        stage.AwaitReport("is gone");
        Eventually.True(() => stage.Port.Ons.Count == 3 && stage.Port.Sounding.Count == 0);
        stage.AwaitReport("it is busy");
        Eventually.True(() => second.Callback is not null);
        second.Callback!(onSecondChannel, hadXrun: false);
        stage.AwaitReport("is back");
        stage.Stop();

        Assert.True(stage.Port.Ons.Count > 3);
        Assert.True(stage.Stat("missed_samples") > RateHz / 2);
        Assert.Equal((2, 0), (stage.Stat("xruns"), stage.Stat("hot_allocated_bytes")));
    }

    [Fact]
    public void ADeviceIsFoundAgainUnderAnotherCardNumber()
    {
        var before = new AudioDevice(1, "USB Audio: - (hw:1,0)", "ALSA", 2, 48_000, false);
        var after = before with { Index = 4, Name = "USB Audio: - (hw:2,0)" };
        Assert.Equal(after, before.FindAgain([before with { Name = "HDA (hw:1,0)" }, after]));
    }

    [Fact]
    public void ASpeakerResamplesToItsDeviceAndGivesUpOnADeadOne()
    {
        var (device, reports) = (new FakeStream(channels: 2, rateHz: 48_000), new List<string>());
        using var speaker = new Speaker(device, RateHz);
        speaker.Start();
        float[] tenth = [.. Enumerable.Range(0, RateHz / 10).Select(i => 0.5f * MathF.Sin(MathF.Tau * 400 * i / RateHz))];
        for (int i = 0; i < 20; i++)
        {
            speaker.Enqueue(tenth, reports.Add);
        }

        var second = new float[2 * 48_000];
        device.Callback!(second, hadXrun: false);
        var frames = second.Chunk(2).Skip(24_000).ToList();
        Assert.All(frames, frame => Assert.Equal(frame[0], frame[1]));
        Assert.InRange(frames.Zip(frames.Skip(1)).Count(pair => pair.First[0] < 0 && pair.Second[0] >= 0), 199, 200);
        Assert.InRange(frames.Zip(frames.Skip(1)).Max(pair => Math.Abs(pair.First[0] - pair.Second[0])), 0.025, 0.027);

        for (int i = 0; i < 60; i++)
        {
            speaker.Enqueue(tenth, reports.Add);
        }

        Assert.Contains("goes on without sound", Assert.Single(reports));
    }

    private sealed class SmallDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) =>
            base.Write(Position + buffer.Length < 10_000 ? buffer : throw new IOException("No space left on device"));
    }
}
