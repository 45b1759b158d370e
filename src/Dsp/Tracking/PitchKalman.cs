using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// A Kalman filter over a note's pitch and its slope, in semitones and seconds:
/// pitch' = pitch + slope·Δt, slope' = Retention·slope + noise.
/// </summary>
internal struct PitchKalman
{
    private const float Retention = 0.96f;
    private const float SlopeNoise = 4;
    private const float PitchNoise = 0.01f;

    private float slope;
    private float pitchVariance;
    private float covariance;
    private float slopeVariance;

    public PitchKalman(float pitch, float deviationSemitones)
    {
        Pitch = pitch;
        pitchVariance = deviationSemitones * deviationSemitones;
        slopeVariance = SlopeNoise * SlopeNoise;
    }

    public float Pitch { get; private set; }

    public readonly float PitchAfter(float seconds) => Pitch + seconds * slope;

    public void Predict()
    {
        const float dt = Grid.HopSeconds;
        Pitch += slope * dt;
        slope *= Retention;
        pitchVariance += dt * (2 * covariance + dt * slopeVariance) + PitchNoise * PitchNoise;
        covariance = Retention * (covariance + dt * slopeVariance);
        slopeVariance = Retention * Retention * slopeVariance + SlopeNoise * SlopeNoise;
    }

    /// <summary>A reading that is this far ahead of the state: z = pitch + lead·slope.</summary>
    public void Correct(float reading, float deviationSemitones, float leadSeconds)
    {
        float withPitch = pitchVariance + leadSeconds * covariance, withSlope = covariance + leadSeconds * slopeVariance;
        float perVariance = 1 / (withPitch + leadSeconds * withSlope + deviationSemitones * deviationSemitones);
        float surprise = reading - PitchAfter(leadSeconds);
        Pitch += withPitch * perVariance * surprise;
        slope += withSlope * perVariance * surprise;
        pitchVariance -= withPitch * withPitch * perVariance;
        covariance -= withPitch * withSlope * perVariance;
        slopeVariance -= withSlope * withSlope * perVariance;
    }
}
