// Hears a clip once, then replays the engine's own tracker over it under many thresholds, for training/thresholds.py.
// The arguments are a file of weights and, if those learned behind a level reference that never lets go, "holds".
// Each request on standard input: int32 kind of sound, int32 voices, an array of samples at 16 kHz, an array of int32 latencies, and an
// array of as many Thresholds; a kind of -1 ends them. An array is a count and that many values.
// The answer, for each Thresholds, is an array of float32: every note-on's key and the time at which it was sent.
using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Tracking;

using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
var ear = new FusedModel(new BinaryReader(File.OpenRead(args[0])));
var (resampler, evidence, detector) = (new Resampler(Grid.RateHz), new Evidence(), new FusedDetector([.. Ears.Files.Select(_ => ear)]));
var (events, beliefs, hop) = (new EventBuffer(NoteTracker.MostEventsPerHop), new KeyBeliefs(), new float[Grid.HopSamples]);
List<NoteTracker> trackers = [];
for (int sound = input.ReadInt32(); sound >= 0; sound = input.ReadInt32())
{
    var options = Exchange.OptionsFor(sound, voices: input.ReadInt32());
    var (samples, latencies, candidates) = (input.ReadArray<float>(), input.ReadArray<int>(), input.ReadArray<Thresholds>());
    for (int i = 0; i < candidates.Length; i++)
    {
        var own = options with { Latency = (LatencyMode)latencies[i] };
        trackers.AddRange(i < trackers.Count ? [] : [new(events)]);
        trackers[i].Flush(default);
        trackers[i].Configure(own, FusedRules.With(candidates[i], own));
        events.Clear();
    }

    foreach (var notes in Hear(samples, options, candidates.Length))
    {
        output.Write(notes.Count);
        output.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(notes)));
    }

    output.Flush();
}

List<float>[] Hear(ReadOnlySpan<float> samples, EngineOptions options, int count)
{
    List<float>[] notes = [.. Enumerable.Range(0, count).Select(_ => new List<float>())];
    resampler.Reset();
    evidence.Configure(options);
    evidence.Cqt.ReferenceDepthDb = args is [_, "holds"] ? 0 : evidence.Cqt.ReferenceDepthDb;
    evidence.Reset();
    detector.Configure(options);
    for (int hops = 1; resampler.TryFillHop(ref samples, hop); hops++)
    {
        double heardSeconds = hops * PitchEngine.HopSeconds;
        evidence.Update(hop, reduceWork: false);
        detector.Detect(evidence, reduceWork: false, beliefs);
        for (int i = 0; i < count; i++)
        {
            trackers[i].Track(beliefs, evidence.Spectrum, new(heardSeconds, heardSeconds - resampler.DelaySeconds, options.TuningHz));
            KeepNoteOns(notes[i]);
        }
    }

    return notes;
}

void KeepNoteOns(List<float> notes)
{
    foreach (ref readonly var report in events.Events)
    {
        if (report.Kind == NoteEventKind.On)
        {
            notes.AddRange([report.Key, (float)report.SentSeconds]);
        }
    }

    events.Clear();
}
