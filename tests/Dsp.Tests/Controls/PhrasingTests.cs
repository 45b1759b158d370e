using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp.Tests.Controls;

/// <summary>How notes join and end, through the whole engine.</summary>
public class PhrasingTests
{
    private static readonly EngineOptions Solo = Settings.FromPreset("solo").Engine;
    private static readonly int[] Tune = [62, 64, 65, 69, 67, 66, 74, 72];

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.04, false)]
    public void ANoteIsSlurredUnlessTheSoundBreaksAndNoneChasesTheNext(double gapSeconds, bool isSlurred)
    {
        var events = Signals.Events(Signals.Glide(4, seconds => PitchOfTune(seconds, gapSeconds)), Solo);
        var ons = events.FindAll(e => e.Kind == NoteEventKind.On);

        Assert.Equal(Tune, ons.Select(on => on.Key));
        Assert.Equal([false, .. Enumerable.Repeat(isSlurred, Tune.Length - 1)], ons.Select(on => on.IsSlurred));
        Assert.All(
            ons, on => Assert.Equal(on.Key, events.FindLast(e => e.NoteId == on.NoteId && e.Kind == NoteEventKind.Pitch).OutputPitch, 0.5));
        Assert.False(events.FindLast(e => e.Kind == NoteEventKind.Off).IsSlurred);
    }

    [Fact]
    public void APickedNoteIsNotSlurredThoughTheLastRingsUntilThen()
    {
        float[] picked = Synth.Render(Signals.RateHz, 4, Tune.Select((key, i) => new Tone(key, 0.2 + 0.4 * i, 0.41, DecaySeconds: 0.5)));
        var ons = Signals.Events(picked, Settings.FromPreset("guitar").Engine with { Voices = 1 }).FindAll(e => e.Kind == NoteEventKind.On);

        Assert.Equal(Tune, ons.Select(on => on.Key));
        Assert.DoesNotContain(ons, on => on.IsSlurred);
    }

    [Theory]
    [InlineData("solo", 0.5, 0)]
    [InlineData("voice", 0.5, 0)]
    [InlineData("guitar", 0, 2)]
    public void AVibratoAndABendComeThrough(string preset, double depthSemitones, double bendSemitones)
    {
        double PitchAt(double seconds) =>
            64 + depthSemitones * Math.Sin(Math.Tau * 5.5 * seconds) + bendSemitones * Math.Clamp((seconds - 0.6) / 0.3, 0, 1);
        var pitches = Signals.Events(Signals.Glide(2, PitchAt), Settings.FromPreset(preset).Engine)
            .FindAll(e => e is { Kind: NoteEventKind.Pitch, TimeSeconds: > 0.3 and < 1.9 });

        Assert.InRange(pitches.Count, 190, 201);
        Assert.InRange(pitches.Average(e => Math.Abs(e.CorrectionSemitones)), 0, 0.05);
        Assert.InRange(pitches.Max(e => e.OutputPitch) - 64 - depthSemitones - bendSemitones, -0.05, 0.3);
    }

    [Fact]
    public void BrightnessIsTheCentroidOfThePartials() => Assert.All([1, 3, 8], harmonics =>
    {
        // Partial n has the amplitude 1/n.
        double centroid = harmonics / Enumerable.Range(1, harmonics).Sum(n => 1.0 / n);
        var held = Signals.Events(Signals.Glide(0.6, _ => 57, harmonics), Solo).FindLast(e => e.Kind == NoteEventKind.Pitch);
        Assert.Equal(Math.Log(centroid, 6), held.Brightness, 0.06);
    });

    [Fact]
    public void AFlushLeavesNoNoteWaitingForASlur() =>
        Assert.False(Assert.Single(Signals.Events(Signals.Glide(0.6, _ => 57), Solo), e => e.Kind == NoteEventKind.Off).IsSlurred);

    private static double PitchOfTune(double seconds, double gapSeconds)
    {
        var (index, withinSeconds) = ((int)Math.Floor((seconds - 0.2) / 0.4), (seconds - 0.2) % 0.4);
        return index >= 0 && index < Tune.Length && withinSeconds < 0.4 - gapSeconds ? Tune[index] : double.NaN;
    }
}
