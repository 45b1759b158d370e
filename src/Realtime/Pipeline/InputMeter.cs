namespace RealtimePitch.Realtime.Pipeline;

/// <summary>A peak meter over all inputs, with lamps for clipping and for silence. One thread measures; any may read.</summary>
internal sealed class InputMeter
{
    private const double FloorDb = -120;
    private const double FallDbPerSecond = 30;
    private const double SignalDb = -70;
    private const float ClipLevel = 0.999f;
    private const double ClipLampSeconds = 2;
    private const double SilenceLampSeconds = 5;

    private double secondsSinceClip = double.PositiveInfinity;
    private double secondsSinceSignal;

    public double LevelDb { get; private set; } = FloorDb;

    public bool IsClipping => secondsSinceClip < ClipLampSeconds;

    public bool HasNoSignal => secondsSinceSignal >= SilenceLampSeconds;

    public void Measure(ReadOnlySpan<float> samples, double seconds)
    {
        float peak = 0;
        foreach (float sample in samples)
        {
            peak = Math.Abs(sample) > peak ? Math.Abs(sample) : peak;
        }

        double peakDb = Math.Clamp(20 * Math.Log10(peak), FloorDb, 0);
        LevelDb = Math.Max(peakDb, LevelDb - (FallDbPerSecond * seconds));
        secondsSinceClip = peak >= ClipLevel ? 0 : secondsSinceClip + seconds;
        secondsSinceSignal = peakDb > SignalDb ? 0 : secondsSinceSignal + seconds;
    }
}
