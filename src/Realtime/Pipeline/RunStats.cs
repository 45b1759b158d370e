using System.Text.Json;
using RealtimePitch.Realtime.Sound;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>The members of <c>--stats</c>, from the parts of a pipeline that has stopped.</summary>
internal sealed class RunStats(AudioFeed feed, Analyser analyser, MidiSender sender, SoundOutput sound)
{
    public void Write(Utf8JsonWriter json, long unsentNotes, DeviceDelay? inputDelay)
    {
        json.WriteNumber("seconds", Math.Round((double)feed.Frames / feed.SampleRateHz, 4));
        json.WriteNumber("sample_rate", feed.SampleRateHz);
        json.WriteNumber("hops", analyser.HopDurations.Count);
        json.WriteNumber("reduced_hops", analyser.ReducedHops);
        json.WriteNumber("dropped_samples", analyser.DroppedFrames + feed.RefusedFrames);
        json.WriteNumber("missed_samples", feed.MissedFrames);
        json.WriteNumber("xruns", feed.Xruns);
        json.WriteNumber("unsent_notes", unsentNotes);
        json.WriteNumber("buffer_frames", inputDelay?.BufferFrames ?? 0);
        json.WriteNumber("input_delay_ms", Math.Round(inputDelay?.Ms ?? 0, 2));
        analyser.HopDurations.Write(json, "hop_ms");
        sender.Latencies.Write(json, "pipeline_ms");
        json.WriteNumber("hot_allocated_bytes", feed.AllocatedBytes + analyser.AllocatedBytes + sound.AllocatedBytes);
        json.WriteBoolean("real_time_priority", analyser.HasRealTimePriority);
        json.WriteNumber("garbage_bytes", analyser.GarbageBytes);
        json.WriteNumber("collections", analyser.Collections.Pauses.Count);
        analyser.Collections.Pauses.Write(json, "collection_ms");
        json.WriteNumber("collection_ms_total", Math.Round(analyser.Collections.TotalMs, 3));
    }
}
