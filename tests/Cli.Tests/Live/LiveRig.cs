using System.Text.Json;
using NAudio.Wave;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Cli.Tests.Live;

/// <summary>The real program on an audio server of its own. These tests run one at a time.</summary>
[Collection(nameof(LiveRig))]
public abstract class LiveRig : IDisposable
{
    protected const int RateHz = JackRig.SampleRateHz;
    protected const string Port = "rtpitch:rtpitch";
    protected const string ControlPort = "rtpitch:control";

    protected static readonly string Program =
        Environment.GetEnvironmentVariable("RTPITCH_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "rtpitch");

    protected static readonly int[] Triad = [60, 64, 67];

    protected LiveRig(bool startsServer = true)
        : this(StartJack(startsServer))
    {
    }

    protected LiveRig(AudioRig rig)
    {
        Rig = rig;

        // On a loaded machine the usual bound would, rightly, drop audio.
        File.WriteAllText(Rig.PathOf("patient.json"), """{ "maxBacklogMs": 1000 }""");
    }

    protected AudioRig Rig { get; }

    public void Dispose()
    {
        Rig.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The triad, struck every second and ringing until just before the next.</summary>
    protected static float[] ChordLoop() => Synth.Render(RateHz, 1, Triad.Select(key => new Tone(key, 0.1, 0.85)));

    protected static float[] Chords(params int[][] chords) =>
        Synth.Render(RateHz, chords.Length + 0.5, chords.SelectMany((keys, i) => keys.Select(key => new Tone(key, i + 0.2, 0.6))));

    protected Child Start(string arguments)
    {
        var program = Rig.Start(Program, [.. arguments.Split(' '), "--config", "patient.json"]);
        program.AwaitMessage("Listening");
        return program;
    }

    /// <summary>Starts <c>live</c> on a probe that loops the chord, and returns once that sounds on the port.</summary>
    protected (Child Live, Probe Probe) StartDuringChord(string options = "")
    {
        var probe = new Probe(Rig, ChordLoop(), repeats: 600);
        var live = Start($"live --device probe {options}".Trim());
        AwaitChord(live, probe);
        return (live, probe);
    }

    protected static void AwaitChord(Child live, Probe probe)
    {
        probe.Connect(Port);
        probe.Play();
        live.Await("the chord", () => probe.Sounding.Select(note => note.Data1).Order().SequenceEqual(Triad));
    }

    /// <summary>A run fails if it lost notes, and then says so.</summary>
    protected void AssertExitTellsOfLostNotes(Child live)
    {
        int exitCode = live.AwaitExit();
        bool hasLostNotes = Stat("unsent_notes") > 0;
        Assert.Equal(hasLostNotes ? 1 : 0, exitCode);
        Assert.Equal(hasLostNotes, live.Errors.Any(line => line.Contains("never reached the MIDI port", StringComparison.Ordinal)));
        Assert.All(live.Errors, line => Assert.Matches(@"^(rtpitch: |Listening|\d+ notes? in )", line));
    }

    protected void WriteWav(string name, float[] samples, int rateHz = RateHz)
    {
        using var writer = new WaveFileWriter(Rig.PathOf(name), WaveFormat.CreateIeeeFloatWaveFormat(rateHz, 1));
        writer.WriteSamples(samples, 0, samples.Length);
    }

    protected double Stat(string name) =>
        JsonDocument.Parse(File.ReadAllText(Rig.PathOf("stats.json"))).RootElement.GetProperty(name).GetDouble();

    protected List<(bool IsOn, double Seconds, int Key)> ReadEvents() => ParseEvents(File.ReadAllLines(Rig.PathOf("events.jsonl")));

    protected static List<(bool IsOn, double Seconds, int Key)> ParseEvents(IEnumerable<string> lines) =>
    [
        .. from line in lines
           let json = JsonDocument.Parse(line).RootElement
           select (json.GetProperty("type").GetString() == "on", json.GetProperty("time").GetDouble(), json.GetProperty("key").GetInt32()),
    ];

    protected static void AssertPaired(List<(bool IsOn, double Seconds, int Key)> events)
    {
        Assert.NotEmpty(events);
        Assert.Equal(
            events.Where(line => line.IsOn).Select(line => line.Key).Order(),
            events.Where(line => !line.IsOn).Select(line => line.Key).Order());
    }

    private static JackRig StartJack(bool startsServer)
    {
        Assert.SkipUnless(AudioRig.IsInstalled("jackd"), "needs Linux with jackd2");
        return new(periodFrames: 512, isSynchronous: true, startsServer);
    }
}
