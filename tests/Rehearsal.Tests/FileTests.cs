using System.Text;
using System.Text.Json;
using CsCheck;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Rehearsal.Notes;
using static RealtimePitch.Rehearsal.Tests.Quartet;

namespace RealtimePitch.Rehearsal.Tests;

public class FileTests
{
    [Fact]
    public void ANameStaysTextAndNothingIsFetched()
    {
        var notes = Play(20).Select(note => note with { Cents = note.Stream == 1 ? 30 : 0 });

        string html = Encoding.UTF8.GetString(Write(Performance.Events(notes), isHtml: true, ("names", "<script>'\"&")));

        Assert.Contains("&lt;script&gt;&#39;&quot;&amp;</bdi></b> is 2", html);
        Assert.DoesNotMatch(@"<script|<take|href|src=|url\(|@import", html);
    }

    [Fact]
    public void PlayersAreCalledByNameOrElseByInstrument()
    {
        var report = Report(Play(8), ("instruments", "violin,violin,viola,double-bass"), ("names", ",,Zoë"));

        Assert.Equal(
            ["Violin 1", "Violin 2", "Zoë", "Double bass"],
            report.GetProperty("players").EnumerateArray().Select(player => $"{player.GetProperty("name")}"));
        Assert.Equal(SettingTable.WrittenPitches, WrittenPitch.All.Select(written => written.Name));
    }

    [Fact]
    public void AnyNotesOrNoneGiveBothFiles() => Gen.Select(
        Gen.Int[21, 108], Gen.Double[0, 20], Gen.Double[0.01, 3], Gen.Int[1, 5], Gen.Double[-50, 50],
        (key, onset, seconds, stream, cents) => new PlayedNote(key, onset, onset + seconds, stream) { Cents = cents })
        .Array[0, 25].Sample(
            notes =>
            {
                var events = Performance.Events(notes);
                Assert.DoesNotMatch("NaN|∞|Infinity", Encoding.UTF8.GetString(Write(events, isHtml: true, ("intonation", "just"))));
                Assert.Equal(notes.Length, JsonElement.Parse(Write(events, isHtml: false)).Number("notes"));
            },
            seed: "0000000000aa", iter: 40, threads: 1);

    [Fact]
    public void AnHourIsTakenInWithoutAllocatingAndMakesASmallPage()
    {
        NoteEvent[] events = [.. Play(6000).SelectMany((note, i) => Performance.EventsOf(note, i + 1).Where((report, hop) =>
            report.Kind != NoteEventKind.PastPitch && (report.Kind != NoteEventKind.Pitch || hop % 16 == 0)))];
        using var html = new MemoryStream();
        var file = new ReportFile(html, isHtml: true, "", () => new());
        file.Consume(events.AsSpan(..100));

        long before = GC.GetAllocatedBytesForCurrentThread();
        file.Consume(events.AsSpan(100..));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        file.Finish();
        Assert.Contains("24000 notes", Encoding.UTF8.GetString(html.ToArray()));
        Assert.InRange(html.Length, 10_000, 400_000);
    }

    [Fact]
    public void PastItsLimitTheLogKeepsTheLatestNotesAlsoIfTheyNeverSettle()
    {
        var log = new NoteLog();
        for (int i = 1; i <= NoteLog.MaxNotes + 10; i++)
        {
            var on = new NoteEvent { NoteId = i, Stream = 1, FrequencyHz = 440, TimeSeconds = i, SentSeconds = i };
            log.Add([on, on with { Kind = NoteEventKind.Off, TimeSeconds = i + 0.5 }]);
        }

        log.Finish();

        var kept = log.SettledAfter(0);
        Assert.Equal((NoteLog.MaxNotes, 11, NoteLog.MaxNotes + 10), (kept.Count, kept[0].OnsetSeconds, kept[^1].OnsetSeconds));
    }
}
