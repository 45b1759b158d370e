using RealtimePitch.Dsp;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Midi.Tests.Files;

public class MidiFileBuilderTests
{
    private const double HalfTickSeconds = 0.00027;

    [Fact]
    public void EachStreamHasANamedTrackWithItsProgramAndNoneIsOnTheDrumChannel()
    {
        var notes = RoundTrip(
            Note(0.0, 0.2, 60, 1, "viola"), Note(0.5, 2.0, 62, 1, "violin"), Note(1, 2, 40, 9), Note(2, 3, 41, 10, "bassoon"),
            Note(3, 4, 42, 15, "Åsa’s 笛"));

        Assert.Equal(
            [("Stream 1: violin", 40, 1), ("Stream 1: violin", 40, 1), ("Stream 9", 0, 9), ("Stream 10: bassoon", 70, 11),
                ("Stream 15: Åsa’s 笛", 0, 16)],
            notes.Select(note => (note.Track, note.Program, note.Channel)));
    }

    [Fact]
    public void TheKeyIsTheSettledPitch() => Assert.Equal(
        [62, 127], RoundTrip(Note(0, 1, 60) with { Pitch = 61.8f }, Note(1, 2, 127) with { Pitch = 127.9f }).Select(n => n.Key));

    [Fact]
    public void AKeyStruckWhileHeldIsReleasedFirstAndHeldToTheLaterEnd() =>
        Assert.Equal(
            [(0, 1), (1, 3), (3, 4)], RoundTrip(Note(0, 3, 60), Note(1, 2, 60), Note(3, 4, 60)).Select(n => (n.Onset, n.Offset)));

    [Fact]
    public void NoNotesMakeAValidFile() => Assert.Empty(RoundTrip());

    [Fact]
    public void ASilenceOfDaysKeepsItsLength() =>
        Assert.Equal(300_000, RoundTrip(Note(0, 1, 60), Note(300_000, 300_001, 60))[1].Onset, HalfTickSeconds);

    [Fact]
    public void ATrackTooLongForMemoryKeepsEveryNoteAtItsTime()
    {
        var random = new Random(1);
        var written = Enumerable.Range(0, 36_000)
            .Select(i => Note(i * 0.0731, i * 0.0731 + 0.01 + random.NextDouble(), 30 + i % 60) with { Velocity = 1 + i % 127 })
            .ToArray();

        var read = RoundTrip(written);

        Assert.Equal(written.Length, read.Length);
        foreach (var (expected, actual) in written.Zip(read))
        {
            Assert.Equal((expected.Key, expected.Velocity), (actual.Key, actual.Velocity));
            Assert.Equal(expected.TimeSeconds, actual.Onset, HalfTickSeconds);
            Assert.Equal(expected.EndSeconds, actual.Offset, HalfTickSeconds);
        }
    }

    private static NoteEvent Note(double onset, double offset, int key, int stream = 1, string? instrument = null) => new()
    {
        Kind = NoteEventKind.Settled,
        TimeSeconds = onset,
        EndSeconds = offset,
        Key = key,
        Pitch = key,
        Velocity = 90,
        Stream = stream,
        Instrument = instrument,
    };

    private static FileNote[] RoundTrip(params NoteEvent[] notes)
    {
        using var scratch = new ScratchFolder();
        using (var builder = new MidiFileBuilder())
        using (var file = File.Create(scratch["out.mid"]))
        {
            Array.ForEach(notes, note => builder.Add(note));
            builder.WriteTo(file);
        }

        return Mido.Read(scratch["out.mid"]);
    }
}
