using System.Collections.Concurrent;
using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Midi;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Tests.Live;

public sealed class ControlInputTests
{
    private static readonly MidiMessage SustainDown = new(0xB2, 64, 127);
    private static readonly MidiMessage SustainUp = new(0xB2, 64, 0);

    private readonly Echoes echoes = new();
    private readonly List<MidiMessage> received = [];

    [Fact]
    public void AFloodLosesNeitherAPedalNorTheLastProgramAndMakesNoGarbage()
    {
        var inbox = new ControlInbox(echoes, new());
        inbox.Post(SustainDown);
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 100_000; i++)
        {
            inbox.Post(new((byte)(0x80 + (i % 112)), 7, 1));
        }

        inbox.Post(SustainUp);
        inbox.Post(new(0xB0, 66, 127));
        inbox.Post(new(0xC0, 9, 0));
        Assert.Equal(allocatedBefore, GC.GetAllocatedBytesForCurrentThread());
        Drain(inbox);
        Assert.Equal([SustainDown, SustainUp], received.Where(message => message.Data1 == 64));
        Assert.Single(received, message => message.Data1 == 66);
        Assert.Equal([new(0xC0, 9, 0)], received.Where(message => message.Status >> 4 != 0xB));
        Assert.InRange(received.Count, 4, 131);
    }

    [Fact]
    public void WhatWeHaveJustSentIsIgnoredUnlessItLiftsThePedal()
    {
        var inbox = new ControlInbox(echoes, new());
        MidiMessage program = new(0xC0, 4, 0), breath = new(0xB0, 2, 90), other = new(0xB0, 2, 91);
        inbox.Post(SustainDown);
        foreach (var message in new[] { program, breath, SustainUp })
        {
            echoes.Add(message);
            inbox.Post(message);
        }

        inbox.Post(other);
        Drain(inbox);
        Assert.Equal([SustainDown, SustainUp, other], received);
        Eventually.True(() => !echoes.Contains(program));
    }

    [Fact]
    public void APedalboardIsWaitedForAndWhenItVanishesItsPedalComesUp()
    {
        var (messages, reports) = (new ConcurrentQueue<MidiMessage>(), new ConcurrentQueue<string>());
        var board = new FakeBoard();
        var keeper = new ControlKeeper(new(null, board.Open), echoes, messages.Enqueue, reports.Enqueue);
        var thread = Worker.Start("control", keeper.Run);
        Worker.Start("pedals", keeper.Deliver);
        Eventually.True(() => keeper.Problem == "unplugged");
        for (int round = 1; round <= 2; round++)
        {
            board.IsPlugged = true;
            Eventually.True(() => keeper.State == LinkState.Connected);
            board.Receive!(SustainDown);
            Eventually.True(() => messages.Count == (2 * round) - 1);
            board.IsPlugged = false;
            Eventually.True(() => keeper.State == LinkState.Lost && messages.Count == 2 * round);
        }

        keeper.Close();
        thread.Join();
        Assert.Equal([SustainDown, SustainUp, SustainDown, SustainUp], messages);
        Assert.Matches("^going on without a pedalboard: unplugged.taking pedals.*is gone.*is back.*is gone", string.Join('|', reports));
    }

    [Fact]
    public void AnExceptionOnTheMidiThreadEndsTheRunWithItsNotesSilencedAndItsFilesFinished()
    {
        var source = new HandSource();
        using var stage = new Stage(source);
        stage.Port.FailsAtStatus = 0x80;
        source.Write(Stage.HeldChord());
        Eventually.True(() => stage.Port.Sounding.Count == 3);
        stage.Pipeline.Panic();
        stage.RunToEnd();
        Assert.Equal("a fault in the driver", stage.Pipeline.Failure?.Message);
        Assert.Empty(stage.Port.Sounding);
        Assert.True(stage.Notes.IsFinished);
    }

    private void Drain(ControlInbox inbox)
    {
        while (inbox.IsWaiting)
        {
            Assert.InRange(inbox.Deliver(received.Add), 0, ControlInbox.BatchMessages);
        }
    }

    private sealed class FakeBoard : IMidiInput
    {
        public bool IsPlugged { get; set; }

        public Action<MidiMessage>? Receive { get; private set; }

        public string Name => "board";

        public FakeBoard Open(Action<MidiMessage> receive)
        {
            Receive = receive;
            return IsPlugged ? this : throw new DeviceException("unplugged");
        }

        public bool CheckAlive() => IsPlugged;

        public void Dispose()
        {
        }
    }
}
