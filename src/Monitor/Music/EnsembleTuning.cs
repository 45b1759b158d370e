using System.Numerics;
using System.Text.Json;

namespace RealtimePitch.Monitor.Music;

/// <summary>
/// The A that the players are really tuned to. Each pitch is a point on a circle of one semitone, so its note does not matter;
/// the mean of the recent points is followed round the circle, so a choir may sink further than a quarter-tone.
/// </summary>
internal sealed class EnsembleTuning
{
    /// <summary>Of playing; rests do not count.</summary>
    private const double MemorySeconds = 8;

    private const double FirstEstimateSeconds = 1;
    private const double MaxStepSeconds = 0.02;

    private Complex mean;
    private double lastSeconds;
    private double playedSeconds;

    /// <summary>Semitones above A = 440 Hz, now and once the first estimate had steadied.</summary>
    private double offset = double.NaN;
    private double startOffset = double.NaN;

    public void Add(double frequencyHz, double seconds)
    {
        if (frequencyHz > 0 && double.IsFinite(frequencyHz))
        {
            double step = Math.Clamp(seconds - lastSeconds, 0, MaxStepSeconds);
            lastSeconds = Math.Max(lastSeconds, seconds);
            playedSeconds += step;
            mean = mean * (1 - step / MemorySeconds) + Complex.FromPolarCoordinates(1, Math.Tau * Semitones(frequencyHz));
        }
    }

    /// <summary>Forgets the recent pitches too: as they faded, a new tuning would look like a drift.</summary>
    public void RestartDrift() => (mean, playedSeconds, offset, startOffset) = (0, 0, double.NaN, double.NaN);

    /// <summary>The first estimate is the one within a quarter-tone of the reference.</summary>
    public void Write(Utf8JsonWriter json, double referenceHz)
    {
        if (playedSeconds >= FirstEstimateSeconds)
        {
            double near = double.IsNaN(startOffset) ? Semitones(referenceHz) : offset;
            offset = near + Math.IEEERemainder(mean.Phase / Math.Tau - near, 1);
            startOffset = double.IsNaN(startOffset) && playedSeconds >= MemorySeconds ? offset : startOffset;
        }

        json.WriteStartObject("tuning");
        json.WriteRounded("referenceHz", referenceHz, 2);
        json.WriteRounded("playedHz", 440 * Math.Pow(2, offset / 12), 2);
        json.WriteRounded("driftCents", 100 * (offset - startOffset), 1);
        json.WriteEndObject();
    }

    private static double Semitones(double hz) => 12 * Math.Log2(hz / 440);
}
