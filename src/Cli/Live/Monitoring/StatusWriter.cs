using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Monitor;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>The player's own members of a frame, as page/frame.js describes them. One thread writes them, without allocating.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A JSON writer over an array holds nothing to release.")]
internal sealed class StatusWriter
{
    /// <summary>The level shown once the input has ended, while the page lives on.</summary>
    private const double SilenceDb = -120;

    private readonly LivePipeline pipeline;
    private readonly Routing routing;
    private readonly ArrayBufferWriter<byte> buffer = new(16_384);
    private readonly Utf8JsonWriter json;
    private (long DroppedSamples, long Xruns) cleared;

    public StatusWriter(LivePipeline pipeline, Routing routing) => (this.pipeline, this.routing, json) = (pipeline, routing, new(buffer));

    /// <summary>Any thread. The page counts from here; the statistics go on.</summary>
    public void ClearDropOuts() => cleared = (pipeline.Health.DroppedSamples, pipeline.Health.Xruns);

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Next(in PipelineHealth health)
    {
        buffer.ResetWrittenCount();
        json.Reset();
        json.WriteStartObject();
        WriteMuted();
        WritePatch();
        WritePedals();
        WriteHealth(health);
        routing.WriteChosen(json);
        json.WriteEndObject();
        json.Flush();
        return buffer.WrittenSpan;
    }

    private static string NameOf(LinkState state) => state switch
    {
        LinkState.Connected => "connected",
        LinkState.Stalled => "stalled",
        LinkState.Lost => "lost",
        LinkState.Missing => "missing",
        _ => "none",
    };

    private void WriteMuted()
    {
        json.WriteStartArray("muted");
        for (int stream = 1; stream <= EngineOptions.MaxStreams; stream++)
        {
            if (pipeline.IsMuted(stream))
            {
                json.WriteNumberValue(stream);
            }
        }

        json.WriteEndArray();
    }

    private void WritePatch()
    {
        var (patches, (name, place, isEdited), book) = (pipeline.Patches, pipeline.Patches.Current, pipeline.Patches.Book);
        json.WriteStartObject("patch");
        json.WriteString("name", name);
        json.WriteBoolean("edited", isEdited);
        json.WriteRounded("index", book.IsSetList && patches.IsAt(place, name) ? place : double.NaN, 0);
        json.WriteString("next", place + 1 < book.Order.Count ? book.Order[place + 1].Name : null);
        json.WriteNumber("revision", patches.Revision);
        json.WriteEndObject();
    }

    private void WritePedals()
    {
        json.WriteStartObject("pedals");
        json.WriteString("learning", pipeline.Pedalboard.Learning);
        json.WriteBoolean("sustain", pipeline.Pedals.Sustain);
        json.WriteBoolean("freeze", pipeline.Pedals.Freeze);
        json.WriteBoolean("muted", pipeline.IsAllMuted);
        json.WriteEndObject();
    }

    private void WriteHealth(in PipelineHealth health)
    {
        json.WriteStartObject("health");
        json.WriteRounded("levelDb", health.HasEnded ? SilenceDb : health.LevelDb, 1);
        json.WriteBoolean("clipping", health.IsClipping);
        json.WriteBoolean("noSignal", health.HasNoSignal);
        json.WriteRounded("latencyMs", health.LatencyMs, 1);
        json.WriteRounded("load", health.Load, 3);
        json.WriteBoolean("overloaded", health.IsOverloaded);
        json.WriteNumber("droppedSamples", health.DroppedSamples - cleared.DroppedSamples);
        json.WriteNumber("xruns", health.Xruns - cleared.Xruns);
        json.WriteString("input", health.InputName);
        json.WriteString("inputState", NameOf(health.InputState));
        json.WriteString("port", health.PortName);
        json.WriteString("portState", NameOf(health.PortState));
        json.WriteString("inputProblem", health.InputProblem);
        json.WriteString("portProblem", health.PortProblem);
        json.WriteString("controlState", NameOf(health.ControlState));
        json.WriteString("controlProblem", health.ControlProblem);
        json.WriteBoolean("ended", health.HasEnded);
        json.WriteString("soundProblem", health.SoundProblem);
        json.WriteRounded("bufferFrames", health.InputDelay?.BufferFrames ?? double.NaN, 0);
        json.WriteRounded("inputDelayMs", health.InputDelay?.Ms ?? double.NaN, 1);
        json.WriteEndObject();
    }
}
