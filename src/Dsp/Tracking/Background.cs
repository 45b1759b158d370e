using RealtimePitch.Dsp.FrontEnd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// The room's steady sound, learned while nobody plays. In a minute of noise some moment always looks like a note,
/// but it never stands out from this as a real one does.
/// </summary>
internal sealed class Background
{
    private const int StepHops = 32;

    /// <summary>Learning resumes this many steps after the last note, when its echo has gone.</summary>
    private const int RestSteps = 5;

    /// <summary>3 dB a second for noise, and half a decibel for a tone, so that the slowest crescendo outruns it.</summary>
    private const float NoiseRisePerStep = 1.2f, ToneRisePerStep = 1.03f;

    /// <summary>A bin holds a tone if it has this many times the power of one that is this far to the side.</summary>
    private const int TonePowerRatio = 10, AsideBins = 6;

    /// <summary>10 dB.</summary>
    private const float LeastPowerRatio = 10;
    private const int Harmonics = 8;

    private readonly float[] thisStep = new float[Grid.Bins];
    private readonly float[] lastStep = new float[Grid.Bins];
    private readonly float[] power = new float[Grid.Bins];
    private int hops;
    private int stepsToWait;
    private bool isKnown;

    public void Reset()
    {
        Array.Clear(thisStep);
        Array.Clear(lastStep);
        Array.Clear(power);
        (hops, stepsToWait, isKnown) = (0, 2, false);
    }

    public void Update(Spectrum spectrum, bool isAnyonePlaying)
    {
        stepsToWait = isAnyonePlaying ? RestSteps : stepsToWait;
        for (int bin = 0; bin < Grid.Bins; bin += Count)
        {
            Store(thisStep, bin, Load(thisStep, bin) + Load(spectrum.Mid, bin) * Load(spectrum.Mid, bin) / StepHops);
        }

        if (++hops == StepHops)
        {
            (hops, stepsToWait) = (0, Math.Max(0, stepsToWait - 1));
            var (noiseRise, toneRise) = stepsToWait > 0 ? (1, 1) : isKnown ? (NoiseRisePerStep, ToneRisePerStep) : (1e20f, 1e20f);
            Learn(noiseRise, toneRise);
            isKnown |= stepsToWait == 0;
        }
    }

    /// <summary>Whether any harmonic of the pitch stands out.</summary>
    public bool Admits(float pitch, Spectrum spectrum)
    {
        for (int harmonic = 1; harmonic <= Harmonics; harmonic++)
        {
            int bin = Math.Clamp((int)(Grid.BinOfPitch(pitch + Grid.HarmonicSemitones(harmonic)) + 0.5f), 0, Grid.Bins - 1);
            if (spectrum.Mid[bin] * spectrum.Mid[bin] > LeastPowerRatio * power[bin])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// From the step before this one, which cannot hold the start of a note that is yet to be sent. The bound of
    /// three times its power leaves room for chance, and lets the estimate fall at once in a quieter spell.
    /// </summary>
    private void Learn(float noiseRise, float toneRise)
    {
        for (int bin = 0; bin < Grid.Bins; bin++)
        {
            float aside = Math.Min(lastStep[Math.Max(0, bin - AsideBins)], lastStep[Math.Min(Grid.Bins - 1, bin + AsideBins)]);
            float mostRise = lastStep[bin] > TonePowerRatio * aside ? toneRise : noiseRise;
            power[bin] = Math.Min(Math.Max(power[bin], 1e-14f) * mostRise, lastStep[bin] * 3);
        }

        thisStep.CopyTo(lastStep, 0);
        Array.Clear(thisStep);
    }
}
