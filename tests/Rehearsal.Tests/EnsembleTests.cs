using static RealtimePitch.Rehearsal.Tests.Quartet;

namespace RealtimePitch.Rehearsal.Tests;

public class EnsembleTests
{
    [Theory]
    [InlineData(60)]
    [InlineData(-60)]
    [InlineData(130)]
    public void APlayerWhoDragsOrLeadsIsMeasuredFromTheGroupsMean(double ms)
    {
        var notes = Play(60).Select(note =>
            note.Stream == 3 ? note with { Onset = note.Onset + ms / 1000, Offset = note.Offset + ms / 1000 } : note);

        Near([-ms / 4, -ms / 4, ms * 3 / 4, -ms / 4], Report(notes).OfPlayers("timing_ms"), 4);
    }

    [Fact]
    public void OneLateEntryIsAMomentAndAWrittenOffBeatIsNot()
    {
        var notes = Play(40);
        notes[41] = notes[41] with { Onset = notes[41].Onset + 0.12 };
        notes[82] = notes[82] with { Onset = notes[82].Onset + BeatSeconds / 2 };

        var moment = Assert.Single(Report(notes).Moments());

        Assert.Equal((2, "late"), (moment.Stream, moment.Kind));
        Assert.Equal(120, moment.Amount, 25.0);
    }

    [Fact]
    public void ReleasesCountOnlyBeforeARest()
    {
        var phrases = Play(64).Where((_, i) => i / 4 % 4 < 3)
            .Select(note => note.Key == 55 ? note with { Offset = note.Offset + 0.2 } : note);

        var report = Report(phrases);

        Near([-50, -50, -50, 150], report.OfPlayers("release_ms"), 10);
        Assert.Equal([16, 16, 16, 16], report.OfPlayers("releases"));
    }

    [Fact]
    public void BalanceIsJudgedOnlyWhereOthersPlay()
    {
        var events = Performance.Events([.. Play(20), new(60, 20, 30, Stream: 2)]).Select(report =>
            report with { LevelDb = report.TimeSeconds > 19 ? 0 : report.Stream == 1 ? -12 : -20 });

        Near([6, -2, -2, -2], Report([.. events]).OfPlayers("balance_db"), 0.1);
    }

    [Fact]
    public void DoubtfulNotesAreCountedAndBlameNobody()
    {
        var notes = Play(40);
        notes[40] = notes[40] with { Cents = 40 };
        notes[81] = notes[81] with { Key = notes[80].Key, Cents = 40 };
        notes.Add(notes[120] with { Key = 80, Cents = -40 });
        var events = Performance.Events(notes).Select(report => report with { IsMistake = report.NoteId == 41 });

        var report = Report([.. events]);

        // A mistake, both notes of a unison, and two at once from one player.
        Assert.Equal([4, 1, 0, 0], report.OfPlayers("doubtful_notes"));
        Assert.Empty(report.Moments());
    }
}
