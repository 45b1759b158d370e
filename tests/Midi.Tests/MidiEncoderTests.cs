using CsCheck;
using RealtimePitch.Dsp;

namespace RealtimePitch.Midi.Tests;

public sealed class MidiEncoderTests
{
    private readonly MidiEncoder encoder = new();
    private Receiver synth = new();
    private double seconds;

    [Theory]
    [InlineData(MidiMode.Single, BendMode.Follow, 0, 2)]
    [InlineData(MidiMode.Streams, BendMode.Follow, 12, 12)]
    [InlineData(MidiMode.Mpe, BendMode.Follow, 0, 48)]
    [InlineData(MidiMode.Mpe, BendMode.Steps, 0, 0)]
    [InlineData(MidiMode.Single, BendMode.Off, 2, 0)]
    public void TheBendRangeIsTheSynthsOwnOrTheUsualOne(MidiMode mode, BendMode bends, int own, int range) =>
        Assert.Equal(range, (MidiLayout.For(mode, new() { Bends = bends }) with { SynthBendRange = own }).BendRangeSemitones);

    [Fact]
    public void AChordOnOneChannelIsPlainNotes()
    {
        Start(MidiMode.Single);
        On(1, 60, pitch: 60.4f, stream: 3);
        Glide(1, 60, 60.3f);
        Off(1);
        Assert.Equal([new(0x90, 60, 90), new(0x80, 60, 64)], synth.Messages);
    }

    [Fact]
    public void StreamsSkipTheDrumChannel()
    {
        Start(MidiMode.Streams);
        for (int stream = 1; stream <= 15; stream++)
        {
            On(stream, 60, stream: stream);
        }

        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16], synth.Attacks.Select(attack => attack.Channel));
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void AUnisonSoundsUntilItsLastNoteEnds(int firstToEnd, int lastToEnd)
    {
        Start(MidiMode.Single);
        On(1, 60);
        On(2, 60, stream: 2);
        Off(firstToEnd);
        Assert.Equal([(1, 60)], synth.Sounding);
        Off(lastToEnd);
        Assert.Empty(synth.Sounding);
        Assert.Equal(2, synth.Attacks.Count);
    }

    [Theory]
    [InlineData(MidiMode.Single)]
    [InlineData(MidiMode.Streams)]
    [InlineData(MidiMode.Mpe)]
    public void AGlideIsFollowedAndTheNextInTuneNoteIsCentred(MidiMode mode)
    {
        synth.Take(encoder.Start(new(mode, true) { SynthBendRange = mode == MidiMode.Mpe ? 0 : 12 }));
        Rest(hops: 3);
        On(1, 60, pitch: 59.6f);
        int channel = synth.Attacks[0].Channel;
        Assert.Equal(59.6, synth.Attacks[0].Pitch, 0.01);
        for (float pitch = 60.25f; pitch <= 67; pitch += 0.25f)
        {
            Glide(1, 60, pitch);
            Assert.Equal(pitch, synth.PitchOf(channel, 60), 0.01);
        }

        Off(1);
        Assert.Equal(67, synth.PitchOf(channel, 60), 0.01);

        // Enough notes for MPE to come round to the bent channel.
        for (int id = 2; id < 20; id++)
        {
            On(id, 62, pitch: 62.04f);
            Assert.Equal(62, synth.Attacks[^1].Pitch);
            Off(id);
        }

        Assert.Equal(8192, synth.BendOf(channel));
    }

    [Fact]
    public void ABendStopsAtTheEndsOfItsRange()
    {
        Start(MidiMode.Single, oneNote: true);
        On(1, 60, pitch: 90);
        Assert.Equal(16383, synth.BendOf(1));
        Glide(1, 60, 57.7f);
        Assert.Equal(0, synth.BendOf(1));
    }

    [Fact]
    public void MpeGivesEachNoteAChannelWithItsOwnBendAndPressure()
    {
        Start(MidiMode.Mpe);
        On(1, 60);
        Assert.Equal(15, synth.MpeMembers);
        On(2, 60);
        for (int hop = 0; hop < 10; hop++)
        {
            Glide(1, 60, 60.5f, levelDb: -12);
            Glide(2, 60, 59.5f, levelDb: -48);
        }

        Assert.Equal((60.5, 59.5), (Math.Round(synth.PitchOf(2, 60), 2), Math.Round(synth.PitchOf(3, 60), 2)));
        Assert.Equal([114, 38], synth.Pressures[2..4]);

        Off(1);
        On(3, 64);
        Assert.Equal(4, synth.Attacks[^1].Channel);

        Start(MidiMode.Single);
        Rest(hops: 3);
        Assert.Equal(0, synth.MpeMembers);
        Assert.Empty(synth.Sounding);
    }

    [Theory]
    [InlineData(MidiMode.Streams, 0)]
    [InlineData(MidiMode.Mpe, 15)]
    public void ASynthConnectedLateLearnsTheSetUpAfterARest(MidiMode mode, int members)
    {
        synth.Take(encoder.Start(new(mode, true) { SynthBendRange = mode == MidiMode.Mpe ? 0 : 12 }));
        On(1, 60);
        Rest(hops: 10);
        Off(1);
        synth = new();
        Rest(hops: 300);
        On(2, 60, pitch: 63);
        Assert.Equal(63, synth.Attacks[0].Pitch, 0.01);
        Assert.Equal(members, synth.MpeMembers);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(14)]
    [InlineData(24)]
    public void ExpressionFitsACableAndReachesEveryChannel(int notes)
    {
        Start(MidiMode.Mpe);
        for (int id = 1; id <= notes; id++)
        {
            On(id, 40 + id);
        }

        synth.Messages.Clear();
        var random = new Random(1);
        for (int hop = 0; hop < 125; hop++)
        {
            seconds += 0.008;
            for (int id = 1; id <= notes; id++)
            {
                Send(new() { Kind = NoteEventKind.Pitch, NoteId = id, Pitch = 41 + id + random.NextSingle(), LevelDb = -random.Next(60) });
            }
        }

        Assert.InRange(synth.Messages.Sum(message => message.Length), 500, 2000);
        var bends = synth.Messages.Where(message => message.Status >> 4 == 0xE).CountBy(message => message.Status).ToList();
        Assert.Equal(Math.Min(notes, 14), bends.Count);
        Assert.All(bends, channel => Assert.True(channel.Value >= 20));
    }

    [Fact]
    public void MutingEndsOneStreamAndLeavesItsUnisonPartner()
    {
        Start(MidiMode.Single);
        On(1, 60, stream: 1);
        On(2, 60, stream: 2);
        On(3, 67, stream: 2);
        synth.Take(encoder.Mute(1 << 2));
        On(4, 70, stream: 2);
        Off(2);
        Assert.Equal([(1, 60)], synth.Sounding);
    }

    [Fact]
    public void PanicSilencesAllChannelsAndLateOffsDoNothing()
    {
        Start(MidiMode.Mpe);
        On(1, 60, pitch: 61);
        synth.Take(encoder.Panic());
        Off(1);
        Assert.Empty(synth.Sounding);
        Assert.Equal(8192, synth.BendOf(2));
        Assert.Equal(16, synth.Messages.Count(message => message is { Status: >= 0xB0 and < 0xC0, Data1: 123 }));
    }

    [Fact]
    public void WhateverComesInOnsAndOffsAlternateAndNothingSticks()
    {
        var steps = Gen.Select(Gen.Int[0, 99], Gen.Int[1, 30], Gen.OneOf(Gen.Int[59, 61], Gen.Int[-5, 135]), Gen.Int[1, 15], Gen.Float);
        steps.List[0, 400].Sample(
            script =>
            {
                var run = new MidiEncoderTests();
                List<long> open = [];
                long id = 0;
                foreach (var (dice, pick, key, stream, value) in script)
                {
                    long chosen = open.Count > 0 ? open[pick % open.Count] : 0;
                    Action act = dice switch
                    {
                        < 40 => Begin,
                        < 65 => () => run.Glide(chosen, key, value, value),
                        < 93 => End,
                        < 96 => () => run.synth.Take(run.encoder.Mute(pick << 1)),
                        < 97 => () => run.synth.Take(run.encoder.Panic()),
                        _ => () => run.Start((MidiMode)(pick % 3), pick > 15),
                    };
                    act();

                    void Begin()
                    {
                        open.Add(++id);
                        run.On(id, key, value, stream);
                    }

                    void End()
                    {
                        open.Remove(chosen);
                        run.Off(chosen);
                    }
                }

                open.ForEach(run.Off);
                Assert.Empty(run.synth.Sounding);
                Assert.DoesNotContain(run.synth.Attacks, attack => attack.Channel == 10);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 200);
    }

    [Fact]
    public void MoreNotesThanItCanHoldAreLeftOutWithoutAllocating()
    {
        Fill();
        long before = GC.GetAllocatedBytesForCurrentThread();
        int released = Fill();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(360, released);

        int Fill()
        {
            encoder.Start(new(MidiMode.Mpe, false));
            for (int id = 0; id < 500; id++)
            {
                var note = new NoteEvent { NoteId = id, Key = id / 14, Velocity = 90, Stream = 1, Pitch = 3, SentSeconds = id };
                encoder.Encode(note);
                encoder.Encode(note with { Kind = NoteEventKind.Pitch, Pitch = 4, SentSeconds = id + 0.5 });
            }

            int offs = 0;
            foreach (var message in encoder.Panic())
            {
                offs += message.Status >> 4 == 8 ? 1 : 0;
            }

            return offs;
        }
    }

    private void Start(MidiMode mode, bool oneNote = false) => synth.Take(encoder.Start(new(mode, oneNote)));

    private void Rest(int hops)
    {
        for (int hop = 0; hop < hops; hop++)
        {
            seconds += PitchEngine.HopSeconds;
            synth.Take(encoder.EndHop());
        }
    }

    private void On(long id, int key, float? pitch = null, int stream = 1) =>
        Send(new() { Kind = NoteEventKind.On, NoteId = id, Key = key, Pitch = pitch ?? key, Stream = stream, Velocity = 90 });

    private void Glide(long id, int key, float pitch, float levelDb = -20)
    {
        seconds += 0.008;
        Send(new() { Kind = NoteEventKind.Pitch, NoteId = id, Key = key, Pitch = pitch, LevelDb = levelDb });
    }

    private void Off(long id) => Send(new() { Kind = NoteEventKind.Off, NoteId = id });

    private void Send(NoteEvent note) => synth.Take(encoder.Encode(note with { SentSeconds = seconds }));
}
