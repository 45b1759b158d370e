using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi;

namespace RealtimePitch.Files.Tests.Outputs;

/// <summary>A collection stops the audio too, so no file may make garbage while a live run goes on.</summary>
public sealed class GarbageTests : IDisposable
{
    private static readonly Lazy<NoteEvent[]> Concert = new(Play);

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoOutputAllocatesFromTheFirstNoteToTheLast(bool isMpe)
    {
        var paths = new OutputPaths
        {
            Midi = scratch["take.mid"],
            Notes = scratch["notes.csv"],
            Pitches = scratch["pitches.csv"],
            Events = scratch["events.jsonl"],
            Plot = scratch["plot.svg"],
            Report = scratch["report.json"],
            MidiOptions = new() { IsMpe = isMpe, BeatsPerMinute = null, StepsPerWhole = 16 },
        };
        var events = Concert.Value;
        using (var files = OutputFiles.Open(paths, Assert.Fail))
        {
            INoteConsumer[] consumers = [.. files.Separately()];
            long[] allocated = Array.ConvertAll(consumers, consumer => BytesAllocatedBy(() => consumer.Consume(events)));
            Assert.Equal([0, 0, 0, 0, 0, 0], allocated);
            Array.ForEach(consumers, consumer => consumer.Finish());
        }

        Assert.Equal(events.Count(report => report.Kind == NoteEventKind.On), File.ReadLines(paths.Notes).Count() - 1);
        Assert.InRange(new FileInfo(paths.Midi).Length, 20_000, long.MaxValue);
    }

    [Fact]
    public void TheSentMessagesAndTheRecordingDoNotAllocate()
    {
        float[] block = new float[1000];
        using var files = OutputFiles.Open(new() { Sent = scratch["sent.mid"] }, Assert.Fail);
        using var take = WavTake.Create(scratch["take.wav"], 48_000, 1, Assert.Fail);
        Assert.Empty(files.Separately());

        Assert.Equal(0, BytesAllocatedBy(() =>
        {
            for (int hop = 0; hop < 200_000; hop++)
            {
                files.Sent!.EndHop();
                files.Sent.Add(new MidiMessage(0xE0, 0, 64));
            }

            for (int commit = 0; commit < 20; commit++)
            {
                take.AppendSilence(20_000);
                take.Append(block);
                take.Commit();
            }
        }));

        files.FinishSent();
        Assert.InRange(new FileInfo(scratch["sent.mid"]).Length, 800_000, 800_100);
    }

    private static long BytesAllocatedBy(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>More notes than are reserved, with every kind of edit, over a drone that outlasts a contour.</summary>
    private static NoteEvent[] Play()
    {
        var random = new Random(1);
        List<NoteEvent> events = [.. Performance.EventsOf(new(36, 10, 160), 1)];
        for (int id = 2; id < 6000; id++)
        {
            double onset = id * 0.08, slide = random.Next(8) == 0 ? 2 : 0;
            var note = new PlayedNote(random.Next(55, 62), onset, onset + (slide > 0 ? 0.7 : 0.05 + 0.1 * random.NextDouble()), 1 + id % 3)
            {
                SettlingSeconds = 30 * random.NextDouble(),
                Instrument = id % 2 == 0 ? "oboe" : "=\"cor\", früh",
            };
            var all = Performance.EventsOf(note, id).Select(report => report with
            {
                Pitch = report.Pitch + (report.TimeSeconds > onset + 0.3 ? (float)slide : 0),
                IsMistake = id % 7 == 0,
                IsAlone = id % 11 == 0,
                Sound = id % 5 == 0 ? SoundKind.Voice : default,
                Scale = id % 4 == 0 ? Scale.Of(9, 1) : default,
            });
            events.AddRange(id % 13 > 0
                ? all
                : [all.Last() with { Kind = NoteEventKind.Unsent, NoteId = 0, Stream = 0, SentSeconds = onset + 0.8 }]);
        }

        return [.. events.OrderBy(report => report.SentSeconds)];
    }
}
