using RealtimePitch.Dsp;
using static RealtimePitch.Rehearsal.Tests.Quartet;

namespace RealtimePitch.Rehearsal.Tests;

public class TuningTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(-45)]
    public void EachPlayerCountsAlikeAndTheGroupsOwnPitchIsOnlyItsTuning(double groupCents)
    {
        // The sharp one plays a third as much as the others.
        var notes = Play(90).Where((note, i) => note.Stream != 2 || i / 4 % 3 == 0)
            .Select(note => note with { Cents = note.Cents + groupCents + (note.Stream == 2 ? 20 : 0) });

        var (own, byFixedA) = (Report(notes), Report(notes, ("against", "fixed")));

        Assert.Equal(groupCents + 5, 1200 * Math.Log2(own.Number("tuning_hz") / 440), 1.0);
        Near([-5, 15, -5, -5], own.OfPlayers("cents"), 1.5);
        Near([groupCents, groupCents + 20, groupCents, groupCents], byFixedA.OfPlayers("cents"), 1.5);
    }

    [Fact]
    public void AChoirThatSinksPastAQuarterToneIsToldOnce()
    {
        var report = Report(Play(300).Select(note => note with { Cents = note.Cents - Math.Clamp(note.Onset - 20, 0, 140) / 2 }));

        Assert.Equal(-70, report.Number("drift_cents"), 2.0);
        Near([0, 0, 0, 0], report.OfPlayers("cents"), 1);
        Assert.Empty(report.Moments());
        Assert.Equal(4, report.GetProperty("players")[0].GetProperty("by_note").GetArrayLength());
    }

    [Fact]
    public void SourNotesAreTheMomentsEvenPastTheMiddleOfASemitone()
    {
        var notes = Play(100);
        (int Index, double Cents)[] sour = [(21, 35), (100, -35), (203, 35), (310, 58)];
        Array.ForEach(sour, each => notes[each.Index] = notes[each.Index] with { Cents = each.Cents });

        var moments = Report(notes).Moments();

        Assert.Equal([(2, "sharp"), (1, "flat"), (4, "sharp"), (3, "sharp")], moments.Select(moment => (moment.Stream, moment.Kind)));
        Near([.. sour.Select(each => notes[each.Index].Onset)], [.. moments.Select(moment => moment.Time)], 0.001);
        Near([35, 35, 35, 58], [.. moments.Select(moment => moment.Amount)], 2);
    }

    [Fact]
    public void JustIntonationWantsPureThirdsBlamesASourRootAloneAndSaysWhereThereIsNoChord()
    {
        static IEnumerable<PlayedNote> Chord(int second, params double[] pitches) => pitches.Select((pitch, i) =>
            new PlayedNote((int)Math.Round(pitch), second, second + 0.9, i + 1) { Cents = 100 * (pitch - Math.Round(pitch)) });
        static double Over(double root, double ratio) => root + 12 * Math.Log2(ratio);

        var report = Report(
            [
                .. Chord(1, Over(60, 1.5), Over(60, 1.25), 48), .. Chord(3, 67, 64, 48), .. Chord(5, Over(57, 1.5), Over(57, 1.2), 45),
                .. Chord(7, Over(60, 1.5), Over(60, 1.25), 48.3), .. Chord(9, 66, 61, 48),
            ],
            ("intonation", "just"));

        Assert.Equal([(3, 2, "sharp", 14), (7, 3, "sharp", 30)], report.Moments());
        var unnamed = Assert.Single(report.GetProperty("no_chord").EnumerateArray());
        Assert.Equal((9, 9.9), (unnamed.Number("from"), unnamed.Number("to")));
    }

    [Fact]
    public void ASlurWithAWideVibratoIsTwoNotesAtTheirMiddles()
    {
        var events = Performance.EventsOf(new(60, 0, 4), 1).Select(report => report with
        {
            FrequencyHz = (float)Synth.Hz((report.TimeSeconds < 2 ? 60.1 : 61.85) + 0.7 * Math.Sin(Math.Tau * 6 * report.TimeSeconds)),
            KeyShift = report.TimeSeconds < 2.1 ? 0 : 2,
        });

        var rows = Report([.. events], ("against", "fixed")).GetProperty("players")[0].GetProperty("by_note").EnumerateArray().ToArray();

        Assert.Equal([60, 62], rows.Select(row => row.Number("key")));
        Near([10, -15], [.. rows.Select(row => row.Number("cents"))], 4);
    }

    [Fact]
    public void ThroughTheEngineASharpBassUnderItsOwnOctavesIsFoundInFull()
    {
        const int RateHz = 16_000;
        float[] mixture = Synth.Render(RateHz, 8.5, Play(12, unevenness: 0).Select(note =>
            new Tone(note.Key + (note.Stream == 4 ? 0.2 : 0), note.Onset + (note.Stream == 1 ? 0.06 : 0), 0.55, 0.1, DecaySeconds: 8)));
        var engine = new PitchEngine { ReadsOwnHarmonics = true };
        engine.Prepare(RateHz, 4096, new() { Sound = SoundKind.Sustained, Voices = 4 });

        var report = Report([.. mixture.Chunk(4096).SelectMany(block => engine.Process(block).ToArray()), .. engine.Flush()]);

        var (cents, timing) = (report.OfPlayers("cents"), report.OfPlayers("timing_ms"));
        Assert.Equal(20, cents[3] - cents[..3].Average(), 5.0);
        Assert.Equal(60, timing[0] - timing[1..].Average(), 15.0);
    }
}
