using System.Text;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Monitor.Rehearsal;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Tests;

public class TakeTests
{
    private readonly Take take = new("");

    [Fact]
    public void TheTableHasEachNoteUnderItsSettledPlayerAndNamesStayText()
    {
        var settings = new Settings().With("names", "=1+1,\"Bo\"").With("written", "C,F").With("against", "fixed").Values;
        take.Hear(Performance.Events(
            new PlayedNote(60, 0, 1) { Cents = 10 },
            new PlayedNote(60, 2, 5) { Cents = 30 },
            new PlayedNote(62, 6, 6.1),
            new PlayedNote(51, 7, 8) { Cents = -12, SettledStream = 2, Instrument = "horn" }));

        Assert.Equal(
            """"
            stream,instrument,key,note,written,count,seconds,mean_cents,spread_cents,name
            1,,60,C4,C4,2,4.0,20.0,10.0,'=1+1
            2,horn,51,Eb3,Bb3,1,1.0,-12.0,0.0,"""Bo"""

            """".ReplaceLineEndings("\n"),
            Encoding.UTF8.GetString(KeyTable.Csv(take.Report(TimeRange.All, settings))));
    }

    [Fact]
    public void TwoLineUpsAreNeverInOneReport()
    {
        take.Hear(Performance.Events(new PlayedNote(60, 0, 1), new PlayedNote(72, 10, 11)));
        take.EndSeating(5, new Settings().With("instruments", "cello").Values);
        (string, int) Only(TimeRange span) => take.Report(span, new Settings().With("instruments", "flute").Values).Players
            .Select(player => (player.Seat.Name, player.Keys.Single().Key)).Single();

        Assert.Equal(("Flute", 72), Only(TimeRange.All));
        Assert.Equal(("Cello", 60), Only(new(0, 5)));
    }

    [Fact]
    public void ASpansMidiFileIsCutToItAndHasTheNoteStillSounding()
    {
        var events = Performance.Events(new PlayedNote(50, 10, 11), new(52, 99, 101), new(54, 1900, 1902), new(56, 1999, 2010));
        take.Hear([.. events.Where(report => report.SentSeconds <= 2000.001)]);
        using var scratch = new ScratchFolder();
        IEnumerable<(int, double, double)> Notes(TimeRange span) => Mido.Read(scratch.Write("span.mid", take.Midi(span, new()).Midi))
            .Select(note => (note.Key, Math.Round(note.Onset, 2), Math.Round(note.Offset, 2)));

        Assert.Equal([(52, 0, 1), (54, 1800, 1802), (56, 1899, 1900)], Notes(new(100, double.PositiveInfinity)));
        Assert.Equal([(54, 10, 11)], Notes(new(1890, 1901)));
    }

    [Fact]
    public void TheMidiFileGivesEachNoteItsOwnBendsAndHoldsThoseThatHindsightAdded()
    {
        var unsent = new NoteEvent { Kind = NoteEventKind.Unsent, Key = 70, Pitch = 70, SettledVelocity = 90, Stream = 1, SentSeconds = 9 };
        take.Hear(Performance.Events(new PlayedNote(50, 0, 2) { Cents = 20 }, new PlayedNote(64, 1, 3, Stream: 2) { Cents = -30 }));
        take.Hear([unsent with { TimeSeconds = 5, EndSeconds = 6 }, unsent with { TimeSeconds = 7, EndSeconds = 8 }]);
        using var scratch = new ScratchFolder();

        var notes = Mido.Read(scratch.Write("all.mid", take.Midi(TimeRange.All, new() { IsMpe = true }).Midi)).OrderBy(note => note.Onset);

        Assert.Equal([50, 64, 70, 70], notes.Select(note => note.Key));
        Assert.Equal([50.2, 63.7], notes.Take(2).Select(note => Math.Round(note.Expression[^1][1], 1)));
    }

    [Theory]
    [InlineData(16_000, 16_000)]
    [InlineData(44_100, 22_050)]
    [InlineData(96_000, 24_000)]
    public void KeptAudioIsTheLatestAtItsOwnTimesWithSilenceForAGap(int inputRateHz, int rateHz)
    {
        var audio = new KeptAudio(inputRateHz, seconds: 3);
        foreach (int second in (int[])[0, 1, 2, 3, 4, 6])
        {
            audio.Add((long)second * inputRateHz, [.. Enumerable.Repeat(second + 1f, inputRateHz)]);
        }

        float[] kept = new float[7 * rateHz];
        audio.Read(0, kept);

        Assert.Equal((rateHz, new TimeRange(4, 7)), (audio.RateHz, audio.Span));
        Assert.Equal([5, 0, 7], kept.Chunk(rateHz).Skip(4).Select(second => Math.Round(second[rateHz / 2], 2)));
        Assert.Equal(0, kept[rateHz / 2]);
    }
}
