// Runs the engine on clips, and gives every candidate that its hindsight stage would judge.
// Each request on standard input: int32 kind of sound, int32 voices, int32 latency, int32 rate in Hz, int32 count, that many float32
// samples. The answer: int32 rows, int32 columns, then float32 rows of the onset, the pitch, the sent note's settled pitch (else the
// pitch again), 1 if it was sent (else 0), and the features.
using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Dsp.Tracking;

using var input = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput(), 1 << 16));
var analyser = new HopAnalyser();
var events = new EventBuffer(HopAnalyser.MostEventsPerFlush);
var hop = new float[Grid.HopSamples];
List<(Candidate Candidate, float[] Features)> rows = [];
Dictionary<long, float> settledPitches = [];
analyser.Judge.Observer = (candidate, features) => rows.Add((candidate, [.. features]));
for (int sound = input.ReadInt32(); sound >= 0; sound = input.ReadInt32())
{
    analyser.Reset(Exchange.OptionsFor(sound, voices: input.ReadInt32()) with { Latency = (LatencyMode)input.ReadInt32() });
    Hear(input.ReadInt32(), input.ReadArray<float>());
    output.Write(rows.Count);
    output.Write(4 + OnsetFeatures.Count);
    foreach (var (candidate, features) in rows)
    {
        float settledPitch = candidate.On is { } on ? settledPitches[on.NoteId] : candidate.Pitch;
        output.Write(MemoryMarshal.AsBytes<float>(
            [(float)candidate.Seconds, candidate.Pitch, settledPitch, candidate.On is null ? 0 : 1, .. features]));
    }

    output.Flush();
    rows.Clear();
}

void Hear(int rateHz, ReadOnlySpan<float> samples)
{
    var (resampler, clock) = (new Resampler(rateHz), default(HopClock));
    while (resampler.TryFillHop(ref samples, hop))
    {
        double heardSeconds = (double)resampler.Consumed / rateHz;
        clock = new(heardSeconds, Math.Max(0, heardSeconds - resampler.DelaySeconds), analyser.TuningHz);
        analyser.Analyse(hop, clock, reduceWork: false, events);
        KeepSettled();
    }

    analyser.Flush(clock, events);
    KeepSettled();
}

void KeepSettled()
{
    foreach (ref readonly var report in events.Events)
    {
        settledPitches[report.NoteId] = report.Pitch;
    }

    events.Clear();
}
