namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// <c>--tuning auto</c>: moves the reference for A4 toward the circular mean of the notes' distances from their semitones.
/// Players a whole semitone away are simply heard as playing other keys, so it settles on the nearest reference.
/// </summary>
internal sealed class TuningFollower
{
    /// <summary>The readings, one for each note and hop, that make one step.</summary>
    private const int ReadingsPerStep = 60;

    /// <summary>The first steps are large; later ones move by this share, so one sour note changes little.</summary>
    private const double LeastShare = 0.03;

    private double cosines;
    private double sines;
    private int readings;
    private int steps;

    public void Reset() => (cosines, sines, readings, steps) = (0, 0, 0, 0);

    public double Follow(ReadOnlySpan<NoteEvent> hopEvents, double tuningHz)
    {
        foreach (ref readonly var noteEvent in hopEvents)
        {
            if (noteEvent.Kind == NoteEventKind.Pitch)
            {
                var (sine, cosine) = Math.SinCos(Math.Tau * noteEvent.Pitch);
                (sines, cosines, readings) = (sines + sine, cosines + cosine, readings + 1);
            }
        }

        if (readings < ReadingsPerStep)
        {
            return tuningHz;
        }

        double agreement = double.Hypot(sines, cosines) / readings;
        double semitones = Math.Atan2(sines, cosines) / Math.Tau * agreement * Math.Max(LeastShare, 2.0 / (steps + 3));
        (sines, cosines, readings, steps) = (0, 0, 0, Math.Min(steps + 1, 1000));
        return Math.Clamp(tuningHz * double.Exp2(semitones / 12), 415, 466);
    }
}
