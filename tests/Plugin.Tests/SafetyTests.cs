using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;
using RealtimePitch.Plugin.Tests.Hosts;
using static RealtimePitch.Plugin.Tests.Music;

namespace RealtimePitch.Plugin.Tests;

/// <summary>No note is cut without need or left on, and nothing that a host does hurts it.</summary>
public sealed class SafetyTests
{
    public static TheoryData<Format> Formats => NoteTests.Formats;

    [Theory]
    [MemberData(nameof(Formats))]
    public void APerformersControlsDoNotCutTheNotes(Format format)
    {
        using var host = Host.Open(format);
        host.Play(HeldChord);
        var held = host.Events.Notes();
        Assert.NotEmpty(host.Sounding);
        host.Set(ParameterId.Sensitivity, 0.45).Set(ParameterId.Transpose, 5).Set(ParameterId.Tuning, 441).Set(ParameterId.LowestNote, 70)
            .Set(ParameterId.DryLevel, -3).Set(ParameterId.Gate, -3).Set(ParameterId.Dynamics, 0).Set(ParameterId.Scale, 2)
            .Set(ParameterId.Bends, 2).Set(ParameterId.BendRange, 2).Play(Chord.AsSpan(HeldChord.Length, RateHz / 5));
        Assert.Equal(held, host.Events.Notes());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void WhateverStopsTheListeningEndsTheNotesOnTheNextFrame(Format format)
    {
        Action<Host>[] stops =
        [
            host => host.Set(ParameterId.Bypass, 1),
            host => host.Set(ParameterId.Preset, 3),
            host => host.Set(ParameterId.MidiMode, 2),
            host => host.Reset(),
            host => host.Activate(RateHz),
            .. format == Format.Lv2 ? [] : (Action<Host>[])[host => host.Activate(48_000), host => host.Set(ParameterId.BendsAs, 1)],
        ];
        foreach (var stop in stops)
        {
            using var host = Host.Open(format);
            host.Play(HeldChord);
            Assert.NotEmpty(host.Sounding);
            stop(host);
            host.Play([0]);
            Assert.Empty(host.Sounding);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AfterAResetOrABypassTheSameAudioGivesTheSameNotes(Format format)
    {
        using var host = Host.Open(format);
        host.Play(HeldChord);
        var first = host.NoteOns;
        foreach (var pause in (Action[])[host.Reset, () => host.Set(ParameterId.Bypass, 1).Play(HeldChord)])
        {
            host.Events.Clear();
            pause();
            long start = host.Frames;
            host.Set(ParameterId.Bypass, 0).Play(HeldChord);
            Assert.Equal(first.Select(on => on with { Frame = on.Frame + start }), host.NoteOns);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AQueueForOneEventDelaysTheNotesButLosesNone(Format format)
    {
        using var host = Host.Open(format);
        host.QueueCapacity = 1;
        host.Set(ParameterId.MidiMode, 2).Play(Chord, 128);
        host.Set(ParameterId.Bypass, 1).Play(new float[1000], 1);
        var expected = Reference(Chord, flags: ("midiMode", "mpe")).Notes();
        Assert.Equal(expected.Select(sent => sent.Data1), host.Events.Notes().Select(sent => sent.Data1));
        Assert.False(host.WasMisordered);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AQueueThatStaysFullBoundsWhatWaitsAndLeavesNoNoteOn(Format format)
    {
        using var host = Host.Open(format);
        host.Play(HeldChord);
        host.QueueCapacity = 0;
        for (int i = 0; i < 2000; i++)
        {
            host.Set(ParameterId.MidiMode, 2 * (i % 2)).Set((ParameterId)SettingTable.Program.ParameterId!, 1 + (i % 2)).Play([0]);
        }

        host.Play(HeldChord);
        host.QueueCapacity = 4096;
        host.Set(ParameterId.Bypass, 1).Play([0]);
        Assert.InRange(host.Events.Count, 1024, 1200);
        Assert.Empty(host.Sounding);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void NoRunOfChangesAllocatesOrLeavesANoteOn(Format format)
    {
        double[] values = [0, 0, 1, 1, 2, 3, 7, 15, 0.5, 60, 440, -1, -50, 1e30, double.NaN, double.NegativeInfinity];
        float[] audio = new float[RateHz / 5];
        using var host = Host.Open(format);
        Sweep(new(1));
        var random = new Random(2);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Sweep(random);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        host.QueueCapacity = 4096;
        host.Set(ParameterId.Bypass, 1).Play([0]);
        Assert.NotEmpty(host.NoteOns);
        Assert.Empty(host.Sounding);
        Assert.False(host.WasMisordered);

        void Sweep(Random choices)
        {
            for (int step = 0; step < 60; step++)
            {
                var block = audio.AsSpan(0, choices.Next(1, audio.Length));
                Chord.AsSpan(RateHz / 10, block.Length).CopyTo(block);
                block[choices.Next(block.Length)] = step % 8 == 0 ? float.NaN : 0;
                host.QueueCapacity = choices.Next(3) == 0 ? choices.Next(4) : 4096;
                foreach (var control in ParameterTable.Controls)
                {
                    host.Set(control.Id, choices.Next(5) == 0 ? values[choices.Next(values.Length)] : control.Default);
                }

                host.Send(Sent.Control, 64 + (2 * choices.Next(2)), choices.Next(128), choices.Next(block.Length));
                host.Run(block, [], block.Length);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AnImpossibleRateIsRefusedAndAPossibleOneThenWorks(Format format)
    {
        using var host = Host.Open(format);
        Assert.All([1000, 384_000, -1, double.NaN], rateHz => Assert.False(host.Activate(rateHz)));
        Assert.True(host.Activate(RateHz));
        host.Play(HeldChord);
        Assert.NotEmpty(host.Sounding);
    }

    [Fact]
    public unsafe void AFaultInABlockIsCountedAndReleasesTheNotesAtOnceAndTheAudioStillPasses()
    {
        var (processor, host) = (new Processor(), new FaultyHost([]));
        float[] output = new float[HeldChord.Length];
        Assert.True(processor.TryActivate(RateHz));
        fixed (float* heard = HeldChord, passed = output)
        {
            processor.Process(new(output.Length, heard, null, passed, null), ref host);
        }

        Assert.Equal(HeldChord, output);
        var notes = host.Taken.Where(sent => sent.Status is MidiStatus.NoteOn or MidiStatus.NoteOff).ToList();
        Assert.Equal(MidiStatus.NoteOff, notes.Skip(1).First(sent => sent.Key == notes[0].Key).Status);
        Assert.Equal(1, processor.Values[ParameterId.Faults]);
        processor.Dispose();
    }

    /// <summary>Throws once, at the first note-on.</summary>
    private record struct FaultyHost(List<OutputEvent> Taken) : IHostBlock
    {
        private bool hasThrown;

        public readonly bool TakesEvents => true;

        public readonly Transport? Transport => null;

        public readonly bool UsesNoteExpression(bool isWanted) => false;

        public readonly int ApplyChanges(int frame, Controls controls) => int.MaxValue;

        public bool TrySend(int frame, in OutputEvent output)
        {
            if (output.Status == MidiStatus.NoteOn && !hasThrown)
            {
                hasThrown = true;
                throw new InvalidOperationException();
            }

            Taken.Add(output);
            return true;
        }

        public readonly void Announce(int frame, Parameter control, double value)
        {
        }
    }
}
