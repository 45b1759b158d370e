using RealtimePitch.Dsp.Controls;
using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp.Tests.Controls;

/// <summary>The stage alone, given exact pitch curves.</summary>
public class ControlStageTests
{
    private static readonly EngineOptions Steps = new() { Bends = BendMode.Steps };
    private static readonly KeyBeliefs Beliefs = new();
    private static readonly Spectrum Silence = new();

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(0.5)]
    public void ABendAndItsReleaseStepToTheKeysTheyRestOnAndNoneBetween(double bendSeconds)
    {
        double Rise(double seconds) => 2 * Math.Clamp(seconds / bendSeconds, 0, 1);
        var events = Play(Steps, 2.4, seconds => 60 + Rise(seconds - 0.4) - Rise(seconds - 1.4));
        var settled = events.Where(e => e.Kind == NoteEventKind.Settled).ToArray();

        Assert.Equal([60, 62, 60], KeysOf(events));
        Assert.All(events, e => Assert.Equal(e.Key, e.OutputPitch, 0.001));
        Assert.All(settled, e => Assert.Equal(e.Key, e.Pitch, 0.25));
        Assert.Equal(settled[..^1].Select(e => e.EndSeconds), settled[1..].Select(e => e.TimeSeconds));
        Assert.InRange(events.First(e => e.Key == 62).SentSeconds - 0.4 - bendSeconds, 0, 0.13);
    }

    [Fact]
    public void NoVibratoSteps() => Assert.All(
        from hz in new[] { 4, 4.5, 5.5, 7, 8 }
        from depth in new[] { 0.2, 0.35, 0.6, 1, 1.5, 2 }
        from middle in new[] { 59.6, 60, 60.3, 60.45 }
        from phase in new[] { 0, 1.5, 4 }
        select (hz, depth, middle, phase),
        v => Assert.Equal([60], KeysOf(Play(Steps, 2, seconds => v.middle + v.depth * Math.Sin(Math.Tau * v.hz * seconds + v.phase)))));

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void ASungNoteThatBeganOnTheWrongKeyIsMended(double vibrato) => Assert.Equal(
        [60, 61],
        KeysOf(Play(Steps, 1, seconds => 61 - Math.Exp(-seconds / 0.03) + vibrato * Math.Sin(Math.Tau * 5.5 * seconds))));

    [Theory]
    [InlineData(BendMode.Follow, 62.1, 2)]
    [InlineData(BendMode.Off, 60, 0)]
    public void OtherwiseAMovingNoteStaysOneNote(BendMode bends, double lastPitch, int shift)
    {
        var events = Play(new EngineOptions { Bends = bends }, 1, seconds => seconds < 0.3 ? 60 : 62.1);
        var last = events.Last(e => e.Kind == NoteEventKind.Pitch);
        Assert.Equal([60], KeysOf(events));
        Assert.Equal((62.1, lastPitch, shift), (Math.Round(last.Pitch, 2), Math.Round(last.OutputPitch, 2), last.KeyShift));
    }

    [Fact]
    public void UnderAScaleAPitchBetweenTwoNotesKeepsToOneAndABendGlidesToTheNext()
    {
        var options = new Settings().With("scale", "C major").Engine;
        var events = Play(options, 3, seconds => seconds < 2 ? 61 - 0.15 * Math.Cos(Math.Tau * seconds) : 61.9);

        Assert.Equal([60], KeysOf(events));
        Assert.All(events.Where(e => e.SentSeconds < 2), e => Assert.Equal(60, e.OutputPitch, 0.001));
        Assert.All(events.Where(e => e.SentSeconds > 2.3 && e.Kind == NoteEventKind.Pitch), e => Assert.Equal(62, e.OutputPitch, 0.01));
    }

    [Fact]
    public void UnderAScaleARepeatedNoteBetweenTwoGoesWhereItWentBefore()
    {
        var (stage, options) = (new ControlStage(), new Settings().With("scale", "C major").With("transpose", "1").Engine);
        stage.Reset(options);
        double[] pitches = [60.05, 59.9, 60.1, 59.7, 60.1];
        Assert.Equal([62, 62, 62, 60, 60], pitches.SelectMany(pitch => KeysOf(Play(stage, 0.1, _ => pitch))));
    }

    [Theory]
    [InlineData(0, 1, 127, 80, 80)]
    [InlineData(1, 1, 127, 70, 100)]
    [InlineData(2, 1, 127, 60, 120)]
    [InlineData(1, 70, 100, 1, 127)]
    public void DynamicsAndTheVelocityRangeSetTheContrast(double dynamics, int softest, int hardest, int soft, int hard)
    {
        var options = new EngineOptions { Dynamics = dynamics, VelocityRange = new(softest, hardest) };
        Assert.Equal((soft, hard), (options.VelocityFor(70), options.VelocityFor(100)));
    }

    [Fact]
    public void AReportOfANoteThatNeverBeganIsIgnored()
    {
        var (stage, output) = (new ControlStage(), new EventBuffer(10));
        stage.Reset(new());
        Assert.All([NoteEventKind.Pitch, NoteEventKind.Off, NoteEventKind.Settled],
            kind => Hear(stage, new() { Kind = kind, Pitch = 60 }, output));
        Assert.True(output.Events.IsEmpty);
    }

    private static void Hear(ControlStage stage, NoteEvent note, EventBuffer output)
    {
        int key = (int)MathF.Round(note.Pitch);
        Array.Clear(Beliefs.Sounding);
        (Beliefs.Sounding[key - Grid.LowestKey], Beliefs.BendSemitones[key - Grid.LowestKey]) = (1, note.Pitch - key);
        stage.Apply([note], Beliefs, Silence, output);
    }

    private static int[] KeysOf(List<NoteEvent> events) => [.. events.Where(e => e.Kind == NoteEventKind.On).Select(e => e.Key)];

    private static List<NoteEvent> Play(EngineOptions options, double seconds, Func<double, double> pitchAt)
    {
        var stage = new ControlStage();
        stage.Reset(options);
        return Play(stage, seconds, pitchAt);
    }

    private static List<NoteEvent> Play(ControlStage stage, double seconds, Func<double, double> pitchAt)
    {
        var output = new EventBuffer(1000);
        var note = new NoteEvent { NoteId = 7, Key = 60, Pitch = (float)pitchAt(0), Velocity = 90 };
        Hear(stage, note, output);
        for (double now = 0; now < seconds; now += PitchEngine.HopSeconds)
        {
            note = note with { Kind = NoteEventKind.Pitch, Pitch = (float)pitchAt(now), TimeSeconds = now, SentSeconds = now };
            Hear(stage, note, output);
        }

        stage.Flush(
            [note with { Kind = NoteEventKind.Off }, note with { Kind = NoteEventKind.Settled, TimeSeconds = 0, EndSeconds = seconds }],
            output);
        return [.. output.Events];
    }
}
