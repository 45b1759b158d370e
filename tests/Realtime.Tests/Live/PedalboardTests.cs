using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Patches;
using RealtimePitch.Realtime.Pedals;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Tests.Live;

public sealed class PedalboardTests : IDisposable
{
    private static readonly PatchBook Book = new(
        [new("low", Settings.FromPreset("bass").With("transpose", "-12")), new("voice"), new("lost", Problem: "no profile"), new("piano")],
        IsSetList: true,
        [new("next-patch", 80), new("previous-patch", 81), new("mute", 82), new("panic", 83), new("transpose", 11), new("bends", 66)]);

    private readonly HandSource source = new();
    private readonly Stage stage;

    public PedalboardTests() => stage = new(source, setup => setup with { Book = Book });

    private LivePipeline Pipeline => stage.Pipeline;

    private (string, string, int) InForce => (Pipeline.Patches.Current.Name, Pipeline.Settings.Preset, Pipeline.Settings.Engine.Transpose);

    public void Dispose() => stage.Dispose();

    [Fact]
    public void APresetKeepsWhatWasChangedByHandButNothingOfASavedPatch()
    {
        Pipeline.Reconfigure(Pipeline.Settings.With("transpose", "2"));
        Pipeline.Pedalboard.Receive(new(0xC3, 0, 0));
        Assert.Equal(("low", "bass", -12), InForce);
        Pipeline.Pedalboard.Receive(new(0xC0, 1, 0));
        Assert.Equal(("voice", "voice", 2), InForce);
        Assert.Equal(1, Pipeline.Settings.Engine.Voices);
        Pipeline.Pedalboard.Receive(new(0xC0, 4, 0));
        Assert.Equal(new CurrentPatch("voice", 1, IsEdited: false), Pipeline.Patches.Current);
    }

    [Fact]
    public void StepsPassABrokenPatchAndStopAtTheEnds()
    {
        string Press(int controller, params int[] values)
        {
            Move(controller, values);
            return Pipeline.Patches.Current.Name;
        }

        // A switch with a release, one without, and a pedal's whole travel are each one press.
        Assert.Equal(["low", "voice", "voice"], new[] { Press(80, 127, 0), Press(80, 127), Press(80, 127) });
        stage.AwaitReport("the patch lost cannot be recalled: no profile");
        Assert.Equal(["piano", "piano"], new[] { Press(80, 0, 64, 90, 127), Press(80, 127) });
        Assert.Equal(["piano", "voice", "low", "low"], new[] { Press(81, 127), Press(81, 127), Press(81, 127), Press(81, 127) });
    }

    [Fact]
    public void AControllerSpansItsSettingAndALearnedPedalHoldsNothing()
    {
        foreach (var (position, semitones) in new[] { (0, -48), (64, 0), (127, 48) })
        {
            Move(11, position);
            Assert.Equal(semitones, Pipeline.Settings.Engine.Transpose);
        }

        Move(64, 127);
        Move(66, 127);
        Assert.Equal(((true, false), Dsp.BendMode.Off), (Pipeline.Pedals, Pipeline.Settings.Engine.Bends));
        Assert.True(Pipeline.Patches.Current.IsEdited);
        Move(83, 127);
        Assert.Equal((false, false), Pipeline.Pedals);
    }

    [Fact]
    public void ANoteJustAfterAProgramChangeIsHeardUnderTheNewPatchAndTheOldOnesEndOnTheirKeys()
    {
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        Pipeline.Pedalboard.Receive(new(0xC0, 0, 0));
        source.Write(Synth.Render(HandSource.RateHz, 0.6, new Tone(45, 0.05, 0.3)));
        stage.Stop();

        Assert.Equal(0.55, stage.Notes.Of(Dsp.NoteEventKind.On).Single(note => note.Key == 45 - 12).TimeSeconds, 0.03);
        Assert.Empty(stage.Port.Sounding);
    }

    [Fact]
    public void MuteEndsTheNotesAndASecondPressLetsThemThrough()
    {
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        Move(82, 127, 0);
        Eventually.True(() => stage.Port.Sounding.Count == 0);
        Move(82, 127, 0);
        Assert.False(Pipeline.IsMuted(1));
    }

    [Fact]
    public void WhileLearningTheNextControllerDoesNothingElse()
    {
        Pipeline.Pedalboard.Learning = "gate";
        Move(0, 1);
        Move(7, 0);
        Move(80, 127);
        Assert.Equal(new("gate", 80), Pipeline.Pedalboard.TakeLearned());
        Assert.Equal(("general", null), (Pipeline.Patches.Current.Name, Pipeline.Pedalboard.Learning));
    }

    [Fact]
    public void NoMessageMakesGarbage()
    {
        long allocatedBefore = 0;
        for (int round = 0; round < 2; round++)
        {
            allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
            for (int number = 0; number < 128 * 128; number++)
            {
                // All but the broken patch, which is reported.
                Pipeline.Pedalboard.Receive(new(0xC0, (byte)(number % 3 * 3 % 5), 0));
                Pipeline.Pedalboard.Receive(new(0xB0, (byte)(number / 128 is 80 or 81 ? 1 : number / 128), (byte)(number % 128)));
            }
        }

        Assert.Equal(allocatedBefore, GC.GetAllocatedBytesForCurrentThread());
    }

    private void Move(int controller, params int[] values) =>
        Array.ForEach(values, value => Pipeline.Pedalboard.Receive(new(0xB0, (byte)controller, (byte)value)));
}
