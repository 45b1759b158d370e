using RealtimePitch.Cli.Live.Monitoring;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Monitor.Tests;

public sealed class LinkTests
{
    [Fact]
    public void EverySettingAndANoteArriveAsTheyLeft()
    {
        var settings = Settings.FromPreset("bass");
        foreach (var row in SettingTable.All)
        {
            settings = row is NumberSetting number
                ? settings with { Values = settings.Values.With(number, number.Default == number.Most ? number.Least : number.Most) }
                : settings.With(row.Key, row.Values.Trim('"'));
            Assert.NotEqual(row.TextIn(new()), row.TextIn(settings.Values));
        }

        var note = new NoteEvent { Kind = NoteEventKind.Settled, NoteId = 1L << 40, Key = 61, Instrument = "häufig", LevelDb = -3 };
        using var pipe = new MemoryStream();
        new LinkWriter(pipe).PutSettings(settings.Preset, settings.Values).PutNote(note).End(News.Settings).Flush();
        pipe.Position = 0;
        var reader = new LinkReader(pipe);

        Assert.True(reader.TryNext(out _));
        Assert.Equal(settings.ToConfig(), reader.TakeSettings(new Settings()).ToConfig());
        Assert.Equal(note, reader.TakeNote());
        Assert.False(reader.HasMore || reader.TryNext(out _));
    }

    [Fact]
    public void AReaderThatFallsBehindLosesPitchesBeforeNotesAndGetsNothingTwice()
    {
        const int Recent = 16, Older = 8;
        var (random, journal, written) = (new Random(1), new NoteJournal(Recent, Older), new List<NoteEvent>());
        for (long round = 0, cursor = 0; round < 500; round++)
        {
            for (int count = random.Next(60); count > 0; count--)
            {
                written.Add(new() { Kind = random.Next(4) == 0 ? NoteEventKind.On : NoteEventKind.Pitch, NoteId = written.Count });
                journal.Consume([written[^1]]);
            }

            var older = written.SkipLast(Recent).Where(note => note.Kind == NoteEventKind.On).TakeLast(Older);
            var kept = older.Concat(written.TakeLast(Recent));
            var batch = new NoteEvent[random.Next(1, 30)];
            NoteEvent[] expected = [.. kept.Where(note => note.NoteId >= cursor).Take(batch.Length)];
            Assert.Equal(expected, batch[..journal.Read(ref cursor, batch)]);
        }
    }
}
