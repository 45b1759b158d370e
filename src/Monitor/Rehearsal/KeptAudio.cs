using NAudio.Dsp;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>
/// The latest audio, at 22 to 44 kHz or its own lower rate. It is in memory and never in a file, so that it goes with the process,
/// however that ends. Samples are 16-bit floats, which neither clip nor lose a quiet room. One thread adds, and any may read.
/// </summary>
internal sealed class KeptAudio
{
    private const int LeastRateHz = 22_050;

    /// <summary>The sections of a sixth-order Butterworth low-pass.</summary>
    private static readonly float[] Qualities = [0.518f, 0.707f, 1.932f];

    private readonly int factor;
    private readonly BiQuadFilter[] lowPass;

    /// <summary>A ring of whole seconds. A slot knows which second it holds, so that a gap in the input is silence.</summary>
    private readonly Second?[] ring;
    private long firstSample;
    private long endSample;

    public KeptAudio(int inputRateHz, int seconds)
    {
        factor = Enumerable.Range(1, Math.Max(1, inputRateHz / LeastRateHz)).Last(divisor => inputRateHz % divisor == 0);
        (RateHz, ring) = (inputRateHz / factor, new Second[seconds + 1]);
        lowPass = factor == 1 ? []
            : Array.ConvertAll(Qualities, quality => BiQuadFilter.LowPassFilter(inputRateHz, 0.4f * RateHz, quality));
    }

    public int RateHz { get; }

    /// <summary>What can be heard; null until there is anything.</summary>
    public TimeRange? Span => Volatile.Read(ref endSample) is > 0 and var end
        ? new(Math.Max((double)firstSample / RateHz, end / RateHz - ring.Length + 1), (double)end / RateHz)
        : null;

    public void Add(long firstFrame, ReadOnlySpan<float> mono)
    {
        firstSample = endSample == 0 ? firstFrame / factor : firstSample;
        for (int i = 0; i < mono.Length; i++)
        {
            float sample = float.IsFinite(mono[i]) ? Math.Clamp(mono[i], -1000, 1000) : 0;
            foreach (var section in lowPass)
            {
                sample = section.Transform(sample);
            }

            if ((firstFrame + i) % factor == 0)
            {
                var (second, index) = Math.DivRem((firstFrame + i) / factor, RateHz);
                ref var slot = ref ring[second % ring.Length];
                slot = slot?.Number == second ? slot : new(second, new Half[RateHz]);
                slot.Samples[index] = (Half)sample;
            }
        }

        Volatile.Write(ref endSample, (firstFrame + mono.Length) / factor);
    }

    public void Read(long from, Span<float> samples)
    {
        for (int i = 0; i < samples.Length; i++)
        {
            var (second, index) = Math.DivRem(from + i, RateHz);
            samples[i] = ring[second % ring.Length] is { } slot && slot.Number == second ? (float)slot.Samples[index] : 0;
        }
    }

    private sealed record Second(long Number, Half[] Samples);
}
