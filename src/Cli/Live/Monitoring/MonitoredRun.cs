using System.Collections.Concurrent;
using RealtimePitch.Files.Editing;
using RealtimePitch.Monitor;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>What the monitor shows and controls. It outlasts every life of the monitor.</summary>
internal sealed class MonitoredRun(LivePipeline pipeline, Routing routing, MonitorHost host)
{
    public LivePipeline Pipeline => pipeline;

    public Routing Routing => routing;

    public MonitorHost Host => host;

    public AudioTap Tap { get; } = new(pipeline.SampleRateHz);

    public StatusWriter Status { get; } = new(pipeline, routing);

    /// <summary>The monitor's own controls that the next monitor is to be given, with their last values.</summary>
    public ConcurrentDictionary<string, string> KeptControls { get; } = new();

    /// <summary>What the MIDI download is like unless the page chooses otherwise.</summary>
    public MidiFileOptions MidiOptions { get; init; } = new();

    /// <summary>Takes a line about a fault or a recovery. Must not block.</summary>
    public Action<string> Report { get; init; } = _ => { };
}
