using RealtimePitch.Live.Rig;

namespace RealtimePitch.Cli.Tests.Live;

public sealed class PedalboardTests : LiveRig
{
    private const string Control = "rtpitch:control";

    [Fact]
    public void APedalHoldsThroughAFloodAndOurOwnEchoUntilItsCableIsPulled()
    {
        var probe = new Probe(Rig, Chords([], Triad));
        var live = Start("live --device probe --connect listener --program 3 --expression breath --events events.jsonl --stats stats.json");
        probe.Connect(Port, Control);
        probe.Connect(Probe.Pedals, Control);
        probe.Send(string.Join(' ', Enumerable.Repeat("B040 F8 4040 B040FF F07E7FF7 903C40 E00000 B00701", 2000)));
        probe.Send("B3407F");
        probe.PlayToEnd();
        live.Await("the chord's end", () => ReadEvents().Count == 6);
        Assert.Equal(Triad, probe.Sounding.Select(note => note.Data1).Order());

        Rig.Start("jack_disconnect", Probe.Pedals, Control).AwaitExit();
        live.Await("the release", () => probe.Sounding.Count == 0);
        live.Send(Signal.Terminate);
        Assert.Equal((0, 0), (live.AwaitExit(), Stat("hot_allocated_bytes")));
        Assert.Single(probe.Messages, message => message.Kind == 0xC0);
    }
}
