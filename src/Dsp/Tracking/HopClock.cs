namespace RealtimePitch.Dsp.Tracking;

/// <summary>Where a hop stands in the input.</summary>
/// <param name="HeardSeconds">How much audio has come in.</param>
/// <param name="NowSeconds">The moment that the hop describes: earlier by the resampler's delay.</param>
/// <param name="TuningHz">The reference for A4 that the hop's pitches are measured against.</param>
internal readonly record struct HopClock(double HeardSeconds, double NowSeconds, double TuningHz);
