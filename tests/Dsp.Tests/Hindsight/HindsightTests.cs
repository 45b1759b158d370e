using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Tests.Hindsight;

/// <summary>The stage hears the real detector, while a script plays a tracker that makes mistakes.</summary>
public class HindsightTests
{
    private static readonly float[] TwoNotes = Synth.Render(Signals.RateHz, 3, new Tone(57, 0.3, 1), new Tone(64, 1.6, 0.6));

    [Fact]
    public void ATrueNoteIsKeptAndAFalseOneAndAFragmentAreMistakes()
    {
        var settled = Review(new(), Sent(new(57, 0.3, 0.8), new(61, 0.5, 0.56), new(57, 0.82, 1.3), new(64, 1.6, 2.2)))
            .Where(report => report.Kind is NoteEventKind.Settled or NoteEventKind.Unsent).OrderBy(report => report.NoteId);

        Assert.Equal([(1, false), (2, true), (3, true), (4, false)], settled.Select(report => ((int)report.NoteId, report.IsMistake)));
    }

    [Fact]
    public void ANoteThatWasNotSentIsFoundWithItsTimes()
    {
        var unsent = Assert.Single(Review(new(), Sent(new PlayedNote(57, 0.3, 1.3))), report => report.Kind == NoteEventKind.Unsent);

        Assert.Equal(64, unsent.Key);
        Assert.Equal(1.6, unsent.TimeSeconds, 0.02);
        Assert.InRange(unsent.EndSeconds, 2, 2.25);
    }

    [Fact]
    public void AnOnsetIsDatedAgain() => Assert.Equal(
        0.3, Review(new(), Sent(new PlayedNote(57, 0.33, 1.3))).Single(e => e.Kind == NoteEventKind.Settled).TimeSeconds, 0.015);

    [Fact]
    public void WhatIsSentPassesUnchangedEvenWhenMoreNotesWaitThanThereIsRoomFor()
    {
        var flood = Sent([.. Enumerable.Range(0, 900).Select(i => new PlayedNote(30 + i % 60, 0.5 + i * 0.001, 0.52 + i * 0.001))]);

        var events = Review(new(), flood);

        static bool IsSent(NoteEvent report) => report.Kind is not (NoteEventKind.Settled or NoteEventKind.Unsent);
        Assert.Equal(flood.Where(IsSent), events.Where(IsSent));
        Assert.Equal(Enumerable.Range(1, 900), events.Where(e => e.Kind == NoteEventKind.Settled).Select(e => (int)e.NoteId).Order());
    }

    [Fact]
    public void OtherDetectorsNotesStandAsTheyWereSent() => Assert.DoesNotContain(
        Review(new() { Detector = DetectorKind.Plca }, Sent(new PlayedNote(61, 0.5, 0.56))),
        report => report.IsMistake || report.Kind == NoteEventKind.Unsent);

    [Fact]
    public void AnUnsentNoteFollowsTheControlsAndIsGivenOnlyOnRequest()
    {
        var heard = new NoteEvent { Kind = NoteEventKind.Unsent, Key = 61, Pitch = 61.1f, Velocity = 20, SentSeconds = 0.55 };
        NoteEvent[] Through(EngineOptions options, bool isAskedFor = true)
        {
            var (stage, output) = (new Dsp.Controls.ControlStage { PassesUnsent = isAskedFor }, new EventBuffer(1));
            stage.Reset(options);
            for (int hop = 0; hop < 68; hop++)
            {
                stage.Listen([hop < 30 ? 0.01f : 0.5f]);
            }

            stage.Flush([heard], output);
            return [.. output.Events];
        }

        var options = new EngineOptions { Transpose = 12, Scale = Scale.Of(0, 1), Dynamics = 0, GateDb = -45 };
        Assert.Equal([(74, options.VelocityFor(100))], Through(options).Select(note => (note.Key, note.SettledVelocity)));
        Assert.Empty(Through(options with { GateDb = -30 }));
        Assert.Empty(Through(options, isAskedFor: false));
    }

    private static NoteEvent[] Sent(params PlayedNote[] notes) =>
        Performance.Events(notes.Select(note => note with { SettlingSeconds = 0.05 }));

    private static List<NoteEvent> Review(EngineOptions options, NoteEvent[] sent)
    {
        var (detector, beliefs, stage) = (new FusedDetector(FusedModel.BuiltIn), new KeyBeliefs(), new HindsightStage());
        var (output, clock, next) = (new EventBuffer(sent.Length + 100), default(HopClock), 0);
        detector.Configure(new());
        stage.Configure(options);
        foreach (var evidence in Signals.Hops(TwoNotes))
        {
            clock = new(clock.NowSeconds + Grid.HopSeconds, clock.NowSeconds + Grid.HopSeconds, 440);
            int count = sent.Skip(next).TakeWhile(report => report.SentSeconds <= clock.NowSeconds).Count();
            detector.Detect(evidence, reduceWork: false, beliefs);
            stage.Review(sent.AsSpan(next, count), beliefs, evidence.Spectrum, clock, output);
            next += count;
        }

        stage.Flush([], clock, output);
        return [.. output.Events];
    }
}
