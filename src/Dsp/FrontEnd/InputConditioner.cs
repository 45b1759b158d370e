namespace RealtimePitch.Dsp.FrontEnd;

/// <summary>
/// Removes DC, y[n] = x[n] - x[n-1] + R·y[n-1], after adding a fixed pseudo-random dither at -140 dB.
/// The dither keeps every recursive filter downstream out of denormals, which are slow, however long the silence.
/// </summary>
internal sealed class InputConditioner
{
    private const float CornerHz = 12;
    private const float Retention = 1 - MathF.Tau * CornerHz / Grid.RateHz;
    private const float DitherPerStep = 2e-7f / int.MaxValue;

    private float lastInput;
    private float lastOutput;
    private int noise;

    public void Reset() => (lastInput, lastOutput, noise) = (0, 0, 0);

    public void Process(Span<float> samples)
    {
        var (before, output, seed) = (lastInput, lastOutput, noise);
        foreach (ref float sample in samples)
        {
            seed = unchecked(seed * 1664525 + 1013904223);
            output = sample - before + seed * DitherPerStep + Retention * output;
            before = sample;
            sample = output;
        }

        (lastInput, lastOutput, noise) = (before, output, seed);
    }
}
