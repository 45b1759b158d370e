using System.Collections.Concurrent;
using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Tests.Live;

/// <summary>Inputs, ports and outputs that are missing, or are changed while the pipeline runs.</summary>
public sealed class RoutingTests
{
    [Fact]
    public void AMissingInputSaysWhatToDoAndAnotherAtAnotherRateCanBeChosen()
    {
        var card = new FakeStream(channels: 2, rateHz: 44_100);
        InputChoice? opened = null;
        var source = new DeviceSource(new("usb", [1]), mayBeMissing: true, (choice, _) =>
            (opened = choice).Device == "card" ? card : throw new DeviceException("plug it in", isWrongName: true));
        using var stage = new Stage(source, Patient);
        stage.AwaitReport("plug it in");
        Assert.Equal((LinkState.Missing, "plug it in"), (stage.Pipeline.Health.InputState, stage.Pipeline.Health.InputProblem));
        Assert.Throws<ArgumentException>(() => source.Choose(new("card", [1, 2])));
        Assert.Throws<ArgumentException>(() => stage.Pipeline.BufferFrames = 3);

        stage.Pipeline.Input!.Choose(new("card", [2]) { BufferFrames = 64 });
        stage.AwaitReport("listening to card");
        card.Callback!([.. Synth.Render(44_100, 1, new Tone(69, 0.2, 0.5)).SelectMany(sample => new[] { 0, sample })], hadXrun: false);
        Eventually.True(() => stage.Port.Ons.Count > 0);
        Assert.True(stage.Pipeline.Health is { InputState: not LinkState.Missing, InputProblem: null, InputDelay.BufferFrames: 128 });
        stage.Stop();

        var note = Assert.Single(stage.Notes.Of(NoteEventKind.Settled));
        Assert.Equal(69, note.Pitch, 0.05);
        Assert.Equal((64, 48_000, 0), (opened!.BufferFrames, stage.Stat("sample_rate"), stage.Stat("hot_allocated_bytes")));
    }

    [Fact]
    public void ChangingThePortEndsItsNotesAndLosesNone()
    {
        var source = new HandSource();
        using var stage = new Stage(source);
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        stage.Pipeline.ChoosePort(() => throw new DeviceException("start the synth"));
        Eventually.True(() => stage.Pipeline.Health is { PortState: LinkState.Missing, PortProblem: "start the synth" });
        Assert.True(stage.Port.IsClosed);
        Assert.Empty(stage.Port.Sounding);

        stage.Pipeline.ChoosePort(() => stage.SparePort);
        stage.AwaitReport("sending to fake");
        source.Write(Synth.Render(HandSource.RateHz, 1, new Tone(81, 0.3, 0.5)));
        Eventually.True(() => stage.SparePort.Ons.Contains((1, 81)));
        stage.Pipeline.ChoosePort(null);
        Eventually.True(() => stage.Pipeline.Health.PortState == LinkState.None);
        stage.Stop();
        Assert.Empty(stage.SparePort.Sounding);
        Assert.False(stage.Pipeline.HasLostNotes);
    }

    [Fact]
    public void NotesPlayedWhileThePortIsGoneAreCountedAndFailTheRun()
    {
        var source = new HandSource();
        var port = new FakePort { IsAlive = false };
        using var stage = new Stage(source, setup => setup with { Port = new(port, () => throw new DeviceException("gone")) });
        Eventually.True(() => port.IsClosed);
        source.Write(Stage.HeldChord());
        stage.Stop();
        stage.AwaitReport("3 notes never reached the MIDI port");
        Assert.True(stage.Pipeline.HasLostNotes);
        Assert.Equal(3, stage.Stat("unsent_notes"));
    }

    [Theory]
    [InlineData(600, true, true)]
    [InlineData(600, false, false)]
    [InlineData(-1, true, false)]
    public void ACallbackSendsItsOwnNotesOnlyWithTimeAndRoom(double secondsLeft, bool hasRoom, bool sendsItself)
    {
        var card = new FakeStream(channels: 1) { DeadlineTicks = Ticks.Now + Ticks.FromSeconds(secondsLeft) };
        using var stage = new Stage(new DeviceSource(new(null, [1]), mayBeMissing: false, (_, _) => card), Patient);
        stage.Port.HasRoom = hasRoom;
        Eventually.True(() => card.Callback is not null);

        // Either thread may have the turn when a chord comes, so it is played until the callback has had it.
        Eventually.True(() =>
        {
            int before = stage.Port.Ons.Count;
            card.Callback!([.. Stage.HeldChord(), .. new float[HandSource.RateHz / 2]], hadXrun: false);
            Eventually.True(() => stage.Port.Ons.Count >= before + Stage.Triad.Count && stage.Port.Sounding.Count == 0);
            Assert.Equal(Stage.Triad, stage.Port.Ons.Skip(before).Order());
            return !sendsItself || stage.Port.SendingThread == Thread.CurrentThread;
        });
        Assert.Equal(sendsItself, stage.Port.SendingThread == Thread.CurrentThread);
    }

    [Fact]
    public void TheSynthCanBeSwitchedOnLateAndOutlivesItsOutput()
    {
        var source = new HandSource();
        var outputs = new ConcurrentQueue<FakeStream>();
        using var stage = new Stage(source, setup => setup with
        {
            OpenOutput = _ =>
            {
                outputs.Enqueue(new(channels: 2));
                return outputs.Last();
            },
        });
        Assert.Empty(outputs);
        stage.Pipeline.Reconfigure(new() { Synth = true });
        Eventually.True(() => outputs.LastOrDefault()?.Callback is not null);
        outputs.Last().IsAlive = false;
        Eventually.True(() => outputs.Count > 1 && outputs.Last().Callback is not null);

        var sound = new float[256];
        Eventually.True(() =>
        {
            source.Write(Synth.Render(HandSource.RateHz, 0.5, new Tone(69, 0.2, 2)));
            outputs.Last().Callback?.Invoke(sound, hadXrun: false);
            return Math.Abs(sound[^1]) > 0.01 && sound[^1] == sound[^2];
        });
        stage.Pipeline.Reconfigure(new());
        Eventually.True(() => outputs.Last().Callback is null && stage.Pipeline.Health.SoundState == LinkState.None);
    }

    private static PipelineSetup Patient(PipelineSetup setup) => setup with { Settings = new() { MaxBacklogMs = 60_000 } };
}
