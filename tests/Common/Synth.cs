namespace RealtimePitch.Testing;

/// <summary>A note of a test signal; <c>DecaySeconds</c> is the fundamental's time constant.</summary>
internal sealed record Tone(double Pitch, double StartSeconds, double Seconds, double Gain = 0.2, double DecaySeconds = 1.5);

/// <summary>Test signals whose notes are known exactly.</summary>
internal static class Synth
{
    public static double Hz(double pitch) => 440 * Math.Pow(2, (pitch - 69) / 12);

    /// <summary>String-like tones: partials fall off as 1/h and the higher ones die sooner.</summary>
    public static float[] Render(int rateHz, double seconds, params IEnumerable<Tone> tones)
    {
        var samples = new float[(int)(seconds * rateHz)];
        foreach (var tone in tones)
        {
            int first = (int)Math.Round(tone.StartSeconds * rateHz);
            int count = Math.Min((int)(tone.Seconds * rateHz), samples.Length - first);
            for (int h = 1; h <= 12 && h * Hz(tone.Pitch) < 0.45 * rateHz; h++)
            {
                double decayPerSample = (1 + 0.3 * (h - 1)) / tone.DecaySeconds / rateHz;
                var step = System.Numerics.Complex.Exp(new(-decayPerSample, Math.Tau * h * Hz(tone.Pitch) / rateHz));
                var phasor = System.Numerics.Complex.FromPolarCoordinates(tone.Gain / 2 / h, h * h * 0.7);
                for (int i = 0; i < count; i++)
                {
                    double envelope = Math.Min(1, Math.Min(i / (0.003 * rateHz), (count - i) / (0.02 * rateHz)));
                    samples[first + i] += (float)(envelope * phasor.Imaginary);
                    phasor *= step;
                }
            }
        }

        return samples;
    }
}
