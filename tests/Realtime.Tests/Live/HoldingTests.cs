using RealtimePitch.Dsp;

namespace RealtimePitch.Realtime.Tests.Live;

/// <summary>From a pedal and audio to the port.</summary>
public sealed class HoldingTests
{
    [Theory]
    [InlineData(64)]
    [InlineData(66)]
    public void APedalHoldsAChordThroughSilenceUntilItComesUp(byte controller)
    {
        var source = new HandSource();
        using var stage = new Stage(source);
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        stage.Pipeline.Pedalboard.Receive(new(0xB0, controller, 127));
        source.Write(new float[HandSource.RateHz]);
        Eventually.True(() => stage.Notes.Of(NoteEventKind.Off).Count == 3);
        Assert.Equal(Stage.Triad, stage.Port.Sounding);

        stage.Pipeline.Pedalboard.Receive(new(0xB0, controller, 0));
        Eventually.True(() => stage.Port.Sounding.Count == 0);
        Assert.Equal(Stage.Triad, stage.Port.Ons.Order());
    }
}
