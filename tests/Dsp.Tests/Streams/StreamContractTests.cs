using CsCheck;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Dsp.Streams;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Tests.Streams;

/// <summary>What holds for any music and any settings, unisons and a full window included.</summary>
public sealed class StreamContractTests
{
    private static readonly EngineOptions[] Setups =
    [
        new(),
        new() { Voices = 2 },
        new() { Voices = 4, Transpose = -12 },
        new() { Instruments = ["violin", "violin", "piano"] },
        new() { Voices = 3, Instruments = ["oboe", "an unlisted name"] },
        new() { Voices = 3, Detector = DetectorKind.Blind },
        new() { Voices = EngineOptions.MaxStreams, Detector = DetectorKind.Plca },
    ];

    public static TheoryData<int> EachSetup => [.. Enumerable.Range(0, Setups.Length)];

    [Theory]
    [MemberData(nameof(EachSetup))]
    public void EveryNoteKeepsItsStreamAndIsEndedAndSettled(int setup) => Gen.Int.Sample(
        seed => AssertWellFormed(Band.Hear(Improvisation(seed, 6), Setups[setup]), Setups[setup]),
        iter: 3, seed: "0000000000a1", threads: 1);

    [Theory]
    [InlineData(NoteEventKind.Pitch)]
    [InlineData(NoteEventKind.Off)]
    [InlineData(NoteEventKind.Settled)]
    public void AReportOfAnUnknownNoteIsDroppedAndTheKnownOneGoesOn(NoteEventKind kind)
    {
        var (streams, hindsight, clock) = (new StreamStage(), new HindsightStage(), new HopClock(1, 1, 440));
        var (assigned, reviewed) = (new EventBuffer(16), new EventBuffer(16));
        var known = new NoteEvent { NoteId = 1, Key = 60, Pitch = 60, Stream = 1, TimeSeconds = 1, SentSeconds = 1 };
        var unknown = known with { NoteId = 7, Kind = kind };
        NoteEvent[] reports = [unknown, known with { Kind = NoteEventKind.On }, unknown, known with { Kind = NoteEventKind.Off }];
        streams.Configure(new());

        streams.Assign(reports, new(), new(), [], clock, assigned);
        hindsight.Review(reports, new(), new(), clock, reviewed);

        Assert.All([assigned, reviewed], output => Assert.Equal(
            [(1, NoteEventKind.On), (1, NoteEventKind.Off)], output.Events.ToArray().Select(each => ((int)each.NoteId, each.Kind))));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.12)]
    public void ALongPieceSettlesAsItGoes(double noteSeconds)
    {
        var events = Band.Hear(Improvisation(1, 36, noteSeconds), Setups[1]);

        AssertWellFormed(events, Setups[1]);
        Assert.Contains(events, each => each.Kind == NoteEventKind.Settled && each.SentSeconds < 30);
    }

    [Theory]
    [MemberData(nameof(EachSetup))]
    public void NeitherBlocksNorAnEarlierPieceChangeTheEvents(int setup)
    {
        float[] piece = Improvisation(2, 4);
        var engine = new PitchEngine();
        engine.Prepare(Band.RateHz, 1024, Setups[setup]);
        Band.Hear(Improvisation(3, 2), engine);
        engine.Reset();

        Assert.Equal(Band.Hear(piece, Setups[setup]), Band.Hear(piece, engine, 63));
    }

    [Fact]
    public void NothingIsAllocatedAfterPrepare()
    {
        float[] piece = Improvisation(4, 3.5);
        var engine = new PitchEngine();
        engine.Prepare(Band.RateHz, piece.Length, Setups[0]);
        int events = 0;

        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var options in Setups)
        {
            events += engine.Reconfigure(options).Length + engine.Process(piece).Length + engine.Flush().Length;
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(events > 1000);
    }

    /// <summary>Two players within a few semitones of each other, so that they often cross and meet.</summary>
    private static float[] Improvisation(int seed, double seconds, double noteSeconds = 0.4)
    {
        var random = new Random(seed);
        return Band.Render([.. new[] { Colour.Bright, Colour.Hollow }.SelectMany(colour => colour.Plays(
            0.1, noteSeconds, [.. Enumerable.Range(0, (int)(seconds / noteSeconds)).Select(_ => 60.0 + 2 * random.Next(5))]))]);
    }

    private static void AssertWellFormed(List<NoteEvent> events, EngineOptions options)
    {
        Assert.Equal(events.Select(each => each.SentSeconds).Order(), events.Select(each => each.SentSeconds));
        var notes = events.GroupBy(each => each.NoteId).Select(note => note.ToArray()).ToArray();
        Assert.NotEmpty(notes);
        Assert.Equal(Enumerable.Range(1, notes.Length), notes.Select(note => (int)note[0].NoteId));
        Assert.All(notes, note =>
        {
            var (on, off, settled) = (note[0], note[^2], note[^1]);
            Assert.Equal((NoteEventKind.On, NoteEventKind.Off, NoteEventKind.Settled), (on.Kind, off.Kind, settled.Kind));
            Assert.All(note[1..^2], each => Assert.True(each.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch));
            Assert.All(note[..^1], each => Assert.Equal((on.Stream, on.Key), (each.Stream, each.Key)));
            Assert.InRange(settled.Stream, 1, options.Voices > 0 ? options.Voices : EngineOptions.MaxStreams);
            Assert.InRange(settled.SentSeconds - off.SentSeconds, 0, 30);
            Assert.True(settled.EndSeconds > settled.TimeSeconds);
        });

        int sounding = 0;
        foreach (var each in events)
        {
            sounding += each.Kind == NoteEventKind.On ? 1 : each.Kind == NoteEventKind.Off ? -1 : 0;
            Assert.InRange(sounding, 0, options.Voices > 0 ? options.Voices : EngineOptions.MaxNotes);
        }
    }
}
