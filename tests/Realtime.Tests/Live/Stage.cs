using System.Collections.Concurrent;
using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Tests.Live;

/// <summary>A running pipeline between a fake port and a collector.</summary>
internal sealed class Stage : IDisposable
{
    private bool isStopped;

    public Stage(IAudioSource source, Func<PipelineSetup, PipelineSetup>? adjust = null)
    {
        var setup = new PipelineSetup(new Settings())
        {
            Port = new(Port, () => SparePort),
            Consumers = [Notes],
            Report = Reports.Enqueue,
        };
        Pipeline = new(source, adjust?.Invoke(setup) ?? setup);
        Pipeline.Start();
    }

    /// <summary>C4, E4 and G4 on channel 1.</summary>
    public static List<(int Channel, int Key)> Triad => [(1, 60), (1, 64), (1, 67)];

    public LivePipeline Pipeline { get; }

    public FakePort Port { get; } = new();

    public FakePort SparePort { get; } = new();

    public Collector Notes { get; } = new();

    public ConcurrentQueue<string> Reports { get; } = new();

    /// <summary>The triad, cut off while it still sounds.</summary>
    public static float[] HeldChord(double seconds = 0.5) =>
        Synth.Render(HandSource.RateHz, seconds + 1, Triad.Select(note => new Tone(note.Key, 0.1, seconds + 1)))
            [..(int)(seconds * HandSource.RateHz)];

    public static List<NoteEvent> Offline(float[] samples)
    {
        var engine = new PitchEngine();
        engine.Prepare(HandSource.RateHz, 4096, new());
        List<NoteEvent> events = [.. samples.Chunk(4096).SelectMany(block => engine.Process(block).ToArray())];
        return [.. events, .. engine.Flush()];
    }

    public void AwaitReport(string text) => Eventually.True(() => Reports.Any(line => line.Contains(text, StringComparison.Ordinal)), text);

    public void RunToEnd()
    {
        Assert.True(Pipeline.WaitForEnd(TimeSpan.FromSeconds(100)));
        Stop();
    }

    public void Stop(CancellationToken? interrupt = null)
    {
        if (!isStopped)
        {
            isStopped = true;
            Pipeline.Stop(interrupt ?? CancellationToken.None);
        }
    }

    public double Stat(string name)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartObject();
            Pipeline.WriteStats(json);
            json.WriteEndObject();
        }

        return JsonDocument.Parse(text.ToArray()).RootElement.GetProperty(name).GetDouble();
    }

    public void Dispose()
    {
        Port.Flow.Set();
        Stop();
    }
}
