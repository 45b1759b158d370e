using System.Collections.Concurrent;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Tests.Live;

public sealed class OverflowTests
{
    [Fact]
    public void AFullLaneLeavesOutPitchesAndThenWholeNotes()
    {
        var (consumer, reports) = (new Collector(), new ConcurrentQueue<string>());
        var lane = new ConsumerLane(consumer, reports.Enqueue, capacity: 64);
        foreach (var kind in new[] { NoteEventKind.On, NoteEventKind.Pitch, NoteEventKind.Off, NoteEventKind.Settled })
        {
            lane.Offer([.. Enumerable.Range(1, 100).Select(id => Note(kind, id))]);
        }

        lane.Complete();
        lane.Run();
        consumer.AssertWholeNotes();
        Assert.Equal((21, 0), (consumer.Of(NoteEventKind.On).Count, consumer.Of(NoteEventKind.Pitch).Count));
        Assert.Contains("cannot keep up", Assert.Single(reports));
    }

    [Fact]
    public void ANoteOffLostToAFullQueueLeavesNoNoteOnAndOldNotesAreNotPlayedLate()
    {
        var port = new FakePort();
        var sender = new MidiSender(default, port, isRealTime: false);
        var thread = Worker.Start("midi", sender.Run);

        // A note that was posted before a slow start would be too old to send.
        Eventually.True(() => !port.Messages.IsEmpty);
        Post(NoteEventKind.On, 1);
        Eventually.True(() => port.Sounding.Count == 1);

        port.Flow.Reset();
        Post(NoteEventKind.On, 2);
        Eventually.True(() => sender.IsBlocked);
        for (int id = 3; id < 5003; id++)
        {
            Post(NoteEventKind.On, id);
        }

        Post(NoteEventKind.Off, 1);
        Thread.Sleep(1100);
        port.Flow.Set();
        Eventually.True(() => port.Sounding.Count == 0);
        Assert.Equal((2, 5000), (port.Ons.Count, sender.UnsentNotes));

        Eventually.True(() =>
        {
            Post(NoteEventKind.On, 7000);
            return port.Sounding.Count == 1;
        });
        sender.Complete();
        thread.Join();
        Assert.Empty(port.Sounding);

        void Post(NoteEventKind kind, int id)
        {
            sender.Post(Note(kind, id));
            sender.Wake();
        }
    }

    private static NoteEvent Note(NoteEventKind kind, int id) =>
        new() { Kind = kind, NoteId = id, Key = id % 128, Velocity = 90, Stream = 1 };
}
