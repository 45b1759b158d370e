using RealtimePitch.Live.Rig;

namespace RealtimePitch.Cli.Tests.Live;

public sealed class JackTests : LiveRig
{
    private static readonly int[][] Progression = [[60, 64, 67], [57, 62, 65], [55, 59, 64]];

    [Fact]
    public void ChordsPlayedIntoLiveComeOutOfItsPort()
    {
        var probe = new Probe(Rig, Chords(Progression));
        var live = Start("live --device probe --stats stats.json --notes notes.csv --record take.wav");
        probe.Connect(Port);
        Assert.All(Rig.ListPorts(), port => Assert.Matches("^(system:|probe:|listener:|rtpitch)", port));
        probe.PlayToEnd();
        live.Await("the note-offs", () => probe.NoteOns.Count >= 9 && probe.Sounding.Count == 0);
        live.Send(Signal.Interrupt);

        Assert.Equal(0, live.AwaitExit());
        AssertProgression(probe);
        Assert.Equal(1 + 9, File.ReadAllLines(Rig.PathOf("notes.csv")).Length);
        Assert.Equal(0, Stat("hot_allocated_bytes"));
        Assert.True(Stat("hops") > 400 && Stat("pipeline_ms_p99") > 0 && Stat("hop_ms_max") > 0);
        Assert.DoesNotContain(live.Errors, line => line.Contains("ALSA", StringComparison.Ordinal));

        var again = Rig.Start(Program, "transcribe", "take.wav", "--events", "events.jsonl");
        Assert.Equal(0, again.AwaitExit());
        Assert.Equal(
            probe.NoteOns.Select(note => note.Data1).Order(), ReadEvents().Where(line => line.IsOn).Select(line => line.Key).Order());
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --play")]
    public void AReplayIsSentToAnExistingPortAtItsOwnPace(string options)
    {
        var probe = new Probe(Rig, new float[RateHz], repeats: 600);
        probe.Play();
        WriteWav("chords.wav", Chords(Progression));
        var clock = System.Diagnostics.Stopwatch.StartNew();
        Assert.Equal(0, Start($"replay chords.wav --connect listener{options}").AwaitExit());
        Assert.True(clock.Elapsed.TotalSeconds > 3);
        probe.Finish();
        AssertProgression(probe);
    }

    [Fact]
    public void WhatAReplayPlaysCanBeHeardByLive()
    {
        var probe = new Probe(Rig, [0]);
        WriteWav("late.wav", Synth.Render(44_100, 60, Enumerable.Range(0, 60).Select(second => new Tone(69, second, 0.5))), 44_100);
        Start("replay late.wav --play --no-port");
        Rig.AwaitPort(probe.Process, "rtpitch-audio:out_0");
        Rig.AwaitPort(probe.Process, "rtpitch-control:control");
        var live = Start("live --device rtpitch-audio --port heard");
        probe.Connect("rtpitch:heard");
        live.Await("two notes", () => probe.NoteOns.Count(note => note.Data1 == 69) >= 2);
    }

    [Fact]
    public void EachChosenChannelGetsAMidiChannel()
    {
        float[][] inputs = [Chords([50]), Chords([60]), Chords([72])];
        var probe = new Probe(Rig, [.. Enumerable.Range(0, 3 * inputs[0].Length).Select(i => inputs[i % 3][i / 3])], channels: 3);
        var live = Start("live --device probe --channel 3,1");
        probe.Connect(Port);
        probe.PlayToEnd();
        live.Await("the notes", () => probe.NoteOns.Count >= 2 && probe.Sounding.Count == 0);
        Assert.Equal([(1, 72), (2, 50)], probe.NoteOns.Select(note => (note.Channel, note.Data1)).Order());
    }

    [Fact]
    public void TheBendIsBackAtCentreForAnInTuneNoteAfterAGlide()
    {
        // A3 slides up by 40 cents and stays there; then a plain D4.
        float[] samples = Synth.Render(RateHz, 2.5, new Tone(62, 1.5, 0.6));
        double phase = 0;
        for (int i = 0; i < RateHz; i++)
        {
            phase += Math.Tau * Synth.Hz(57 + Math.Clamp((i - (0.3 * RateHz)) / RateHz, 0, 0.4)) / RateHz;
            samples[i + (RateHz / 10)] =
                (float)(Math.Min(1, Math.Min(i, RateHz - i) / 500.0) * Enumerable.Range(1, 6).Sum(h => 0.1 * Math.Sin(h * phase) / h));
        }

        var probe = new Probe(Rig, samples);
        var live = Start("live --device probe --preset solo");
        probe.Connect(Port);
        probe.PlayToEnd();
        live.Await("the notes", () => probe.NoteOns.Count >= 2 && probe.Sounding.Count == 0);

        Assert.Equal([57, 62], probe.NoteOns.Select(note => note.Data1));
        Assert.Contains(probe.Messages, message => message is { Kind: 0xB0, Data1: 6, Data2: 2 });
        Assert.InRange(CentsAt(probe.NoteOns[0].Seconds + 0.8), 32, 48);
        Assert.Equal(0, CentsAt(probe.NoteOns[1].Seconds + 0.3));

        double CentsAt(double seconds) => probe.Messages.Where(message => message.Kind == 0xE0 && message.Seconds < seconds)
            .Select(bend => (bend.Data1 + (128 * bend.Data2) - 8192) * 200.0 / 8192).Last();
    }

    [Fact]
    public void TheBufferIsTheServersPeriodWhileItRunsAndThePortsKeepTheirNames()
    {
        var live = Start("live --channel 2 --buffer 1024 --stats stats.json");
        Assert.Contains("The buffer is 1024 frames; the input's delay is ", live.Errors.First());
        Rig.AwaitPort(live, ControlPort);
        Assert.Equal(
            ["rtpitch-audio:in_0", "rtpitch-audio:in_1", "rtpitch-audio:keeps-order", ControlPort, "rtpitch:keeps-order", Port],
            Rig.ListPorts().Where(port => port[0] == 'r').Order(StringComparer.Ordinal));
        var (connections, devices) = (Rig.Start("jack_lsp", "-c", "rtpitch:keeps-order"), Rig.Start(Program, "devices"));
        Assert.Equal((0, 0), (connections.AwaitExit(), devices.AwaitExit()));
        Assert.Contains(connections.Output, line => line.Trim() == "rtpitch-audio:keeps-order");
        Assert.DoesNotContain(devices.Output, line => line.Contains("rtpitch-audio", StringComparison.Ordinal));
        live.Send(Signal.Terminate);
        Assert.Equal(0, live.AwaitExit());
        Assert.InRange(Stat("input_delay_ms"), 21.3, 43);
        var period = Rig.Start("jack_bufsize");
        period.AwaitExit();
        Assert.Contains("512", Assert.Single(period.Output));
    }

    [Fact]
    public void DevicesListsBothKinds()
    {
        _ = new Probe(Rig, [0, 0, 0], channels: 3);
        var devices = Rig.Start(Program, "devices");
        Assert.Equal(0, devices.AwaitExit());
        Assert.Contains(devices.Output, line => line.Contains("probe (JACK), 3 channels, 48000 Hz", StringComparison.Ordinal));
        Assert.Contains(devices.Output, line => line.Contains("listener:in (JACK)", StringComparison.Ordinal));
        Assert.Empty(devices.Errors);
    }

    [Theory]
    [InlineData("--device nothing", 2, "there is no audio input 'nothing'")]
    [InlineData("--channel 3", 2, "has no channel 3; it has 2")]
    [InlineData("--connect nothing", 2, "there is no MIDI output 'nothing'")]
    [InlineData("--buffer 8", 2, "--buffer must be from 16 to 4096, not '8'")]
    [InlineData("--rate 44100", 1, "it runs at 48000 Hz")]
    public void WhatIsNotThereIsRefusedInOneLineAndCostsNoFile(string options, int exitCode, string message)
    {
        File.WriteAllText(Rig.PathOf("take.wav"), "yesterday");
        var live = Rig.Start(Program, $"live --record take.wav {options}".Split(' '));
        Assert.Equal(exitCode, live.AwaitExit());
        Assert.Contains(message, Assert.Single(live.Errors));
        Assert.Equal("yesterday", File.ReadAllText(Rig.PathOf("take.wav")));
    }

    private static void AssertProgression(Probe probe)
    {
        Assert.Equal(Progression, probe.NoteOns.Chunk(3).Select(chord => chord.Select(note => note.Data1).Order().ToArray()));

        // Each note-off is repeated up to seven times, for a listener that was late.
        Assert.InRange(probe.Messages.Count(message => message.IsOff), 2 * 9, 8 * 9);
        Assert.Empty(probe.Sounding);
    }
}
