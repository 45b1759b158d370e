using System.Runtime.InteropServices;
using NAudio.Midi;
using NAudio.Wave;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Cli.Tests.Live;

public sealed class JackFaultTests : LiveRig
{
    [Theory]
    [InlineData(Signal.Interrupt)]
    [InlineData(Signal.Quit)]
    [InlineData(Signal.Terminate)]
    public void ASignalReleasesEveryNoteAndFinishesEveryFile(Signal signal)
    {
        var (live, probe) = StartDuringChord("--midi-mode mpe -o take.mid --events events.jsonl --stats stats.json");
        live.Send(signal);
        Assert.Equal(0, live.AwaitExit());
        probe.Finish();
        Assert.Empty(probe.Sounding);
        AssertPaired(ReadEvents());
        Assert.Equal(probe.NoteOns.Count, new MidiFile(Rig.PathOf("take.mid")).Events.Sum(track => track.Count(MidiEvent.IsNoteOn)));
        Assert.Equal(0, Stat("hot_allocated_bytes"));
    }

    [Fact]
    public void WhenTheServerDiesAndReturnsTheNotesComeAgain()
    {
        var (live, probe) = StartDuringChord("--events events.jsonl --stats stats.json");
        int round = 0;
        foreach (var signal in new[] { Signal.Kill, Signal.Terminate })
        {
            Rig.StopServer(signal);

            // A client of the dead server would steal the wake-ups of its namesake on the next.
            probe.Process.Send(Signal.Kill);
            live.AwaitMessage("input probe (JACK) is gone", ++round);
            live.AwaitMessage("port rtpitch (JACK) is gone", round);
            live.Await("the releases", () => ReadEvents().Sum(line => line.IsOn ? 1 : -1) == 0);
            Rig.StartServer();
            AwaitChord(live, probe = new Probe(Rig, ChordLoop(), repeats: 600));
            live.AwaitMessage("input probe (JACK) is back", round);
        }

        Rig.StopServer(Signal.Terminate);
        live.Send(Signal.Terminate);
        AssertExitTellsOfLostNotes(live);
        AssertPaired(ReadEvents());
        Assert.True(Stat("missed_samples") > RateHz / 2);
    }

    [Fact]
    public void OtherProgramsMayComeAndGoWhileItJoinsTheServer()
    {
        var probe = new Probe(Rig, ChordLoop(), repeats: 600);
        for (int start = 0; start < 4; start++)
        {
            var poller = Rig.Start("sh", "-c", "while [ ! -e joined ]; do jack_lsp >/dev/null; sleep 0.03; done; rm joined");
            var live = Start("live --device probe");
            File.WriteAllText(Rig.PathOf("joined"), "");
            poller.AwaitExit();
            AwaitChord(live, probe);
            live.Send(Signal.Terminate);
            Assert.Equal(0, live.AwaitExit());
        }
    }

    [Fact]
    public void WhenTheDeviceAndTheSynthLeaveAndReturnTheNotesComeAgain()
    {
        var probe = new Probe(Rig, ChordLoop(), repeats: 600);
        var live = Start("live --device probe --connect listener");
        probe.Finish();
        live.AwaitMessage("input probe (JACK) is gone");
        live.AwaitMessage("port listener:in (JACK) is gone");
        var returned = new Probe(Rig, ChordLoop(), repeats: 600);
        returned.Play();
        live.Await("the chord", () => returned.Sounding.Count == 3);
    }

    [Fact]
    public void AFrozenServerGetsItsNoteOffsWhenItThaws()
    {
        var (live, probe) = StartDuringChord("--events events.jsonl");
        Rig.Server.Send(Signal.Stop);
        live.AwaitMessage("has stopped");
        live.Await("the releases", () => ReadEvents().Sum(line => line.IsOn ? 1 : -1) == 0);
        Rig.Server.Send(Signal.Continue);
        live.AwaitMessage("is back");
        live.Send(Signal.Terminate);
        Assert.Equal(0, live.AwaitExit());
        probe.Finish();
        Assert.Empty(probe.Sounding);
    }

    [Fact]
    public void ABlockedPortStallsNeitherTheAnalysisNorTheExit()
    {
        var live = Start($"live --input - --rate {RateHz} --midi-mode mpe --notes notes.csv --stats stats.json");
        Rig.AwaitPort(live, ControlPort);
        Rig.Server.Send(Signal.Stop);
        for (int second = 0; second < 40; second++)
        {
            live.Input.BaseStream.Write(MemoryMarshal.AsBytes(ChordLoop().AsSpan()));
        }

        live.AwaitMessage("is blocked");
        live.Input.Close();
        AssertExitTellsOfLostNotes(live);
        Assert.InRange(File.ReadAllLines(Rig.PathOf("notes.csv")).Length, 1 + 120, 140);
        Assert.Equal(File.ReadAllLines(Rig.PathOf("notes.csv")).Length - 1, Stat("unsent_notes"));
    }

    [Fact]
    public void AfterAStallOfTheProcessOldAudioIsDroppedAndTheClockIsTrue()
    {
        WriteWav("late.wav", Synth.Render(RateHz, 6, new Tone(69, 5, 0.5)));
        var replay = Start("replay late.wav --events events.jsonl --stats stats.json");
        replay.Send(Signal.Stop);
        Thread.Sleep(1500);
        replay.Send(Signal.Continue);
        Assert.Equal(0, replay.AwaitExit());
        replay.AwaitMessage("overloaded");
        Assert.StartsWith("1 note in ", replay.Errors.Last());
        Assert.True(Stat("dropped_samples") > RateHz && Stat("reduced_hops") > 0);
        Assert.Equal(5, Assert.Single(ReadEvents(), line => line.IsOn).Seconds, 0.15);
    }

    [Fact]
    public void AfterAKillTheTakeOpensAndHoldsWhatWasHeard()
    {
        var (live, probe) = StartDuringChord("--record take.wav --events events.jsonl");
        live.Await("three chords", () => ReadEvents().Count(line => line.IsOn) >= 9);
        live.Send(Signal.Kill);
        live.AwaitExit();
        probe.Finish();
        using var take = new WaveFileReader(Rig.PathOf("take.wav"));
        Assert.True(take.TotalTime.TotalSeconds > ReadEvents()[^1].Seconds - 1);
        Assert.True(ReadEvents().Count(line => line.IsOn) >= probe.NoteOns.Count - 3);
    }

    [Fact]
    public void AfterAKillTheNextRunSilencesWhoeverConnects()
    {
        var (killed, probe) = StartDuringChord();
        killed.Send(Signal.Kill);
        probe.Process.Await("the port to go", () => !Rig.ListPorts().Contains(Port));

        // Its input is silent, and its start is long past when the synth connects.
        var live = Start("live --device system --midi-mode mpe");
        Thread.Sleep(1700);
        probe.Connect(Port);
        live.Await("All Notes Off", () => probe.Messages.Exists(message => message is { IsAllNotesOff: true, Channel: 2 }));
    }

    [Fact]
    public void AFullDiskIsReportedAndTheNotesKeepComing()
    {
        var (live, probe) = StartDuringChord("--record /dev/full --events /dev/full -o take.mid");
        live.AwaitMessage("No space left", times: 2);
        int before = probe.NoteOns.Count;
        live.Await("more notes", () => probe.NoteOns.Count > before);
        live.Send(Signal.Terminate);
        Assert.Equal(1, live.AwaitExit());
        probe.Finish();
        Assert.Empty(probe.Sounding);
        Assert.NotEmpty(new MidiFile(Rig.PathOf("take.mid")).Events);
    }

    [Fact]
    public void TheTerminalShowsTheNotesAndItsKeysPanicAndQuit()
    {
        Assert.SkipUnless(JackRig.IsInstalled("tmux"), "needs tmux");
        var probe = new Probe(Rig, ChordLoop(), repeats: 600);
        Tmux("new-session", "-d", "-x", "100", "-y", "20", $"'{Program}' live --device probe; echo status $?; sleep 100");
        try
        {
            AwaitChord(probe.Process, probe);
            probe.Process.Await("the view", () => Tmux("capture-pane", "-p").Contains("notes    C4  E4  G4", StringComparison.Ordinal));
            Tmux("send-keys", "Space");
            probe.Process.Await("the panic", () => probe.Messages.Count(message => message is { Kind: 0xB0, Data1: 120 }) == 16);
            Tmux("send-keys", "q");
            probe.Process.Await("the exit", () => Tmux("capture-pane", "-p").Contains("status 0", StringComparison.Ordinal));
            Assert.DoesNotContain("level", Tmux("capture-pane", "-p"));
            probe.Finish();
            Assert.Empty(probe.Sounding);
        }
        finally
        {
            Tmux("kill-server");
        }

        string Tmux(params string[] arguments)
        {
            var tmux = Rig.Start("tmux", ["-u", "-S", Rig.PathOf("tmux"), .. arguments]);
            tmux.AwaitExit();
            return string.Join('\n', tmux.Output);
        }
    }
}
