namespace RealtimePitch.Cli.Live;

/// <summary>Plays the demo by additive synthesis: tones that brighten as they swell, with vibrato, breath and a small room.</summary>
internal static class DemoSynth
{
    public const int SampleRateHz = 32_000;

    private const double Gain = 0.11;
    private const double ReleaseSeconds = 0.018;
    private const double VibratoHz = 5.2;

    public static float[] Render()
    {
        var samples = new float[(int)((DemoPiece.SecondsAt(DemoPiece.Beats) + 0.6) * SampleRateHz)];
        var random = new Random(1);
        foreach (var part in DemoPiece.Parts)
        {
            foreach (var (key, start, end) in part.Notes())
            {
                AddNote(samples.AsSpan((int)(start * SampleRateHz)), part, key, end - start, random);
            }
        }

        AddRoom(samples);
        return samples;
    }

    private static void AddNote(Span<float> samples, DemoPart part, int key, double seconds, Random random)
    {
        // No player is dead in tune, and partials that beat a little are what makes a chord sound played.
        double pitch = key + (0.06 * (random.NextDouble() - 0.5));
        double radiansPerSample = Math.Tau * 440 * Math.Pow(2, (pitch - 69) / 12) / SampleRateHz;
        double phase = Math.Tau * random.NextDouble();
        double breath = 0;
        for (int i = 0; i < (seconds + (6 * ReleaseSeconds)) * SampleRateHz; i++)
        {
            double time = (double)i / SampleRateHz;
            double swell = 0.85 + (0.15 * Math.Sin(Math.PI * Math.Min(1, time / seconds)));
            double envelope = swell * (1 - Math.Exp(-time / part.AttackSeconds)) * Math.Exp(Math.Min(0, seconds - time) / ReleaseSeconds);
            double cents = part.VibratoCents * Math.Min(1, time / 0.5) * Math.Sin(Math.Tau * VibratoHz * time);
            phase += radiansPerSample * (1 + (cents * Math.Log(2) / 1200));
            breath += 0.3 * (random.NextDouble() - 0.5 - breath);
            samples[i] += (float)(Gain * envelope * (SumPartials(part.Harmonics, phase, 0.75 + (0.25 * envelope)) + (0.04 * breath)));
        }
    }

    // sin((h + 1)x) = 2 cos(x) sin(hx) - sin((h - 1)x)
    private static double SumPartials(double[] harmonics, double phase, double brightness)
    {
        var (current, cosine) = Math.SinCos(phase);
        double previous = 0, weight = 1, sum = 0;
        foreach (double amplitude in harmonics)
        {
            sum += weight * amplitude * current;
            (previous, current) = (current, (2 * cosine * current) - previous);
            weight *= brightness;
        }

        return sum;
    }

    // Reflections that die away within a third of a second; from the end, so that each echoes only the dry sound.
    private static void AddRoom(float[] samples)
    {
        ReadOnlySpan<int> delays = [419, 733, 1097, 1553, 2111, 2789, 3571, 4493];
        for (int i = samples.Length - 1; i >= delays[^1]; i--)
        {
            float strength = 0.14f;
            foreach (int delay in delays)
            {
                samples[i] += strength * samples[i - delay];
                strength *= -0.72f;
            }
        }
    }
}
