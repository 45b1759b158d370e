using System.Collections.Concurrent;
using System.Diagnostics;
using RealtimePitch.Cli.Live.Monitoring;
using RealtimePitch.Devices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;
using RealtimePitch.Midi;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

// Each test plays audio in real time, and most drive a browser.
[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]

namespace RealtimePitch.Monitor.Tests;

/// <summary>The real pipeline and monitor, replaying a duet over and over into a port that keeps what it is sent.</summary>
internal sealed class MonitoredReplay : IDisposable
{
    public const int RateHz = 16_000;

    /// <summary>The bass is in tune and the treble 20 cents sharp.</summary>
    public const int Bass = 50, Treble = 71;

    private readonly ConcurrentQueue<MidiMessage> sent = new();
    private long position;
    private bool isStopped;

    public MonitoredReplay(string name = "duet.wav", int port = 0, bool openToNetwork = false, MidiFileOptions? midiOptions = null)
    {
        var host = new MonitorHost { Saved = new(Scratch["saved/settings.json"]) };
        Monitor = new(port, openToNetwork, () => new MonitorThread(host));

        // The wide backlog keeps a busy machine from dropping audio.
        var settings =
            Settings.FromPreset("general").With("voices", "2") with { MidiMode = MidiMode.Streams, MaxBacklogMs = 2000 };
        IMidiPort OpenPort() => new KeepingPort(name, sent);
        var setup = new PipelineSetup(settings) { Port = new(OpenPort(), OpenPort), Consumers = [Monitor.Consumer] };
        Pipeline = new(new ReplaySource(name, RateHz, Read), setup);
        Monitor.Attach(new(Pipeline, new(Pipeline, new()), host) { MidiOptions = midiOptions ?? new() });
        Pipeline.Start();
    }

    public static float[] Duet { get; } =
        Synth.Render(RateHz, 2.5, new Tone(Bass, 0.1, 2, DecaySeconds: 4), new Tone(Treble + 0.2, 0.3, 1.8, DecaySeconds: 4));

    public MonitorKeeper Monitor { get; }

    public LivePipeline Pipeline { get; }

    public Uri Address => new(Monitor.Addresses[0]);

    public Uri SecretAddress => new(Monitor.SecretAddress);

    public ScratchFolder Scratch { get; } = new();

    /// <summary>What is played over and over.</summary>
    public float[] Loop { get; set; } = Duet;

    /// <summary>What it is multiplied by, before clipping.</summary>
    public float Gain { get; set; } = 1;

    public MidiMessage[] Sent => [.. sent];

    /// <summary>Channels count from 1.</summary>
    public (int Channel, int Key)[] NoteOns =>
        [.. Sent.Where(m => m.Status >> 4 == 9).Select(m => ((m.Status & 15) + 1, (int)m.Data1))];

    /// <summary>As if from a pedalboard.</summary>
    public void Pedal(MidiMessage message) => Pipeline.Pedalboard.Receive(message);

    public static async Task Until(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(90), "Waited in vain");
        }
    }

    /// <summary>Stops, and fails if any note was left on.</summary>
    public void Dispose()
    {
        if (!isStopped)
        {
            isStopped = true;
            Pipeline.Stop();
            Monitor.Dispose();
            Scratch.Dispose();
            var notes = Sent.Where(m => m.Status >> 4 is 8 or 9).GroupBy(m => (m.Status & 15, m.Data1));
            Assert.All(notes, note => Assert.Equal(8, note.Last().Status >> 4));
        }
    }

    private int Read(Span<float> samples)
    {
        float[] loop = Loop;
        foreach (ref float sample in samples)
        {
            sample = Math.Clamp(Gain * loop[position++ % loop.Length], -1, 1);
        }

        return samples.Length;
    }

    private sealed record KeepingPort(string Name, ConcurrentQueue<MidiMessage> Sent) : IMidiPort
    {
        public bool CheckAlive() => true;

        public void Send(MidiMessage message) => Sent.Enqueue(message);

        public void Dispose()
        {
        }
    }
}
