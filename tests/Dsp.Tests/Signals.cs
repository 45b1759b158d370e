using MathNet.Numerics.IntegralTransforms;
using RealtimePitch.Dsp.FrontEnd;
using Complex = System.Numerics.Complex;

namespace RealtimePitch.Dsp.Tests;

/// <summary>Test signals at the analysis rate, and ways to listen to them.</summary>
internal static class Signals
{
    public const int RateHz = Grid.RateHz;

    public static float[] Noise(int count, int seed, double gain = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (float)(gain * (2 * random.NextDouble() - 1)))];
    }

    /// <summary>A steady-level tone whose pitch is a function of time; it is silent where that is NaN.</summary>
    public static float[] Glide(double seconds, Func<double, double> pitchAt, int harmonics = 8, double gain = 0.15)
    {
        var samples = new float[(int)(seconds * RateHz)];
        double phase = 0, level = 0, hz = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double pitch = pitchAt((double)i / RateHz);
            level += ((double.IsNaN(pitch) ? 0 : gain) - level) / 100;
            hz = double.IsNaN(pitch) ? hz : Synth.Hz(pitch);
            phase += Math.Tau * hz / RateHz;
            for (int h = 1; h <= harmonics; h++)
            {
                samples[i] += (float)(level * Math.Sin(h * phase) / h);
            }
        }

        return samples;
    }

    public static float[] Mix(float[] a, float[] b) => [.. a.Zip(b, (x, y) => x + y)];

    /// <summary>Adds as much reverberation as there is direct sound.</summary>
    public static float[] InAHall(float[] dry, double decaySeconds)
    {
        const int size = 1 << 17;
        double[] tail = [.. Noise(2 * RateHz, 7).Select((x, i) => i < 300 ? 0 : x * Math.Exp(-6.9 * i / RateHz / decaySeconds))];
        double norm = Math.Sqrt(tail.Sum(x => x * x));
        Complex[] room = new Complex[size], sound = new Complex[size];
        tail.Select(x => new Complex(x / norm, 0)).ToArray().CopyTo(room, 0);
        dry.Select(x => new Complex(x, 0)).ToArray().CopyTo(sound, 0);
        Fourier.Forward(room, FourierOptions.Matlab);
        Fourier.Forward(sound, FourierOptions.Matlab);
        Complex[] wet = [.. sound.Zip(room, (x, y) => x * (1 + y))];
        Fourier.Inverse(wet, FourierOptions.Matlab);
        return [.. wet.Take(dry.Length).Select(x => (float)x.Real)];
    }

    /// <summary>The same object after each hop.</summary>
    public static IEnumerable<Evidence> Hops(float[] samples, EngineOptions? options = null)
    {
        var evidence = new Evidence();
        evidence.Configure(options ?? new());
        foreach (float[] hop in samples.Chunk(Grid.HopSamples).Where(hop => hop.Length == Grid.HopSamples))
        {
            evidence.Update(hop, reduceWork: false);
            yield return evidence;
        }
    }

    public static List<NoteEvent> Events(float[] samples, EngineOptions options, int rateHz = RateHz, Func<int>? nextBlock = null)
    {
        var engine = new PitchEngine();
        engine.Prepare(rateHz, 2048, options);
        return Events(engine, samples, nextBlock);
    }

    public static List<NoteEvent> Events(PitchEngine engine, float[] samples, Func<int>? nextBlock = null)
    {
        List<NoteEvent> events = [];
        for (int at = 0, count; at < samples.Length; at += count)
        {
            count = Math.Min(nextBlock?.Invoke() ?? 2048, samples.Length - at);
            events.AddRange(engine.Process(samples.AsSpan(at, count)));
        }

        events.AddRange(engine.Flush());
        return events;
    }

    public static NoteEvent[] Notes(float[] samples, EngineOptions options, int rateHz = RateHz) =>
        [.. Events(samples, options, rateHz).Where(e => e.Kind == NoteEventKind.Settled).OrderBy(e => e.TimeSeconds)];
}
