using System.Diagnostics;
using System.Text.Json;
using RealtimePitch.Realtime;

namespace RealtimePitch.Cli.Transcribe;

/// <summary>What <c>--stats</c> reports, over all the recordings of a call. Any job's thread may add to it.</summary>
internal sealed class BatchStats
{
    private readonly Lock adding = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly DurationHistogram hops = new();
    private readonly DurationHistogram pipeline = new();
    private double audioSeconds;
    private long notes;
    private long allocatedBytes;

    public int Files { get; private set; }

    /// <summary>With no port, the pipeline ends where a hop's events have been handed to the files.</summary>
    public void AddHop(double hopMs, double pipelineMs)
    {
        lock (adding)
        {
            hops.Add(hopMs);
            pipeline.Add(pipelineMs);
        }
    }

    public void AddFile(double seconds, long noteCount, long hotAllocatedBytes)
    {
        lock (adding)
        {
            Files++;
            audioSeconds += seconds;
            notes += noteCount;
            allocatedBytes += hotAllocatedBytes;
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("files", Files);
        json.WriteNumber("notes", notes);
        json.WriteNumber("seconds", Math.Round(audioSeconds, 4));
        json.WriteNumber("elapsed_seconds", Math.Round(clock.Elapsed.TotalSeconds, 3));
        json.WriteNumber("hops", hops.Count);

        // A file waits for the engine, so nothing can be lost.
        json.WriteNumber("dropped_samples", 0);
        json.WriteNumber("xruns", 0);
        hops.Write(json, "hop_ms");
        pipeline.Write(json, "pipeline_ms");
        json.WriteNumber("hot_allocated_bytes", allocatedBytes);
    }
}
