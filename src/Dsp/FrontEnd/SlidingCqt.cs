using System.Numerics;
using RealtimePitch.Dsp.Simd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.FrontEnd;

/// <summary>
/// A causal constant-Q transform from A0 to 6.8 kHz. Each bandwidth has a fixed part, so Q falls in the bass,
/// where a constant one would lag by a third of a second.
/// </summary>
internal sealed class SlidingCqt
{
    /// <summary>The bins below this one (1.5 kHz) run at a quarter of the rate.</summary>
    public const int FirstFullRateBin = 208;

    private const float LeastPower = 1e-18f;
    private const float SemitonesPerNeper = 17.3123f;

    private readonly InputConditioner conditioner = new();
    private readonly Decimator decimator = new();
    private readonly ResonatorBank sharp = new(Grid.Bins);
    private readonly ResonatorBank fast = new(Grid.Bins);
    private readonly float[] decimated = new float[Grid.HopSamples / Decimator.Factor];
    private readonly float[] inverseRadiansPerSample = new float[Grid.Bins];

    public SlidingCqt()
    {
        Tune(440);
        Reset();
    }

    public Spectrum Spectrum { get; } = new();

    /// <summary>How far the reference lets go. That brings noise up too, which only the network can tell from a note.</summary>
    public float ReferenceDepthDb { get; set; }

    public static double SharpBandwidthHz(double centreHz) => 6 + centreHz / 55;

    public static double FastBandwidthHz(double centreHz) => 26 + centreHz / 20 / (1 + centreHz / 6000);

    /// <summary>The group delay of a filter at its centre.</summary>
    public static double LagSeconds(double bandwidthHz) => ResonatorBank.Stages / (Math.Tau * bandwidthHz);

    /// <summary>Moves the whole grid with the reference for A4, so that later stages see keys, whatever the tuning.</summary>
    public void Tune(double tuningHz)
    {
        for (int bin = 0; bin < Grid.Bins; bin++)
        {
            double centreHz = Grid.Hz(Grid.PitchOfBin(bin), tuningHz);
            int factor = bin < FirstFullRateBin ? Decimator.Factor : 1;
            double rateHz = Grid.RateHz / factor;
            sharp.Tune(bin, centreHz, SharpBandwidthHz(centreHz), rateHz, Grid.HopSamples / factor);
            fast.Tune(bin, centreHz, FastBandwidthHz(centreHz), rateHz, Grid.HopSamples / factor);
            inverseRadiansPerSample[bin] = (float)(rateHz / (Math.Tau * centreHz));
        }
    }

    public void Reset()
    {
        conditioner.Reset();
        decimator.Reset();
        sharp.Reset();
        fast.Reset();
        LevelReference.Reset(Spectrum);
        Measure();
    }

    /// <summary>Slides over one hop, which it overwrites.</summary>
    public void Advance(Span<float> hop)
    {
        conditioner.Process(hop);
        decimator.Process(hop, decimated);
        sharp.Advance(decimated, 0, FirstFullRateBin);
        fast.Advance(decimated, 0, FirstFullRateBin);
        sharp.Advance(hop, FirstFullRateBin, Grid.Bins);
        fast.Advance(hop, FirstFullRateBin, Grid.Bins);
        Measure();
    }

    private static Vector<float> Power((Vector<float> Real, Vector<float> Imaginary) z) =>
        MultiplyAdd(z.Real, z.Real, MultiplyAdd(z.Imaginary, z.Imaginary, new Vector<float>(LeastPower)));

    private static (Vector<float> Real, Vector<float> Imaginary) Divide(
        (Vector<float> Real, Vector<float> Imaginary) a, (Vector<float> Real, Vector<float> Imaginary) b)
    {
        var inverse = Vector<float>.One / Power(b);
        return ((a.Real * b.Real + a.Imaginary * b.Imaginary) * inverse, (a.Imaginary * b.Real - a.Real * b.Imaginary) * inverse);
    }

    private void Measure()
    {
        for (int bin = 0; bin < Grid.Bins; bin += Count)
        {
            Vector<float> damping = Load(sharp.Damping, bin), twoStages = damping * damping;
            var mid = Vector.SquareRoot(Power(sharp.Output(2, bin))) * twoStages * 2;
            var narrow = Vector.SquareRoot(Power(sharp.Output(4, bin))) * twoStages * twoStages * 2;
            Store(Spectrum.Mid, bin, mid);
            Store(Spectrum.MidDb, bin, Decibels(mid));
            Store(Spectrum.Sharp, bin, narrow);
            Store(Spectrum.SharpDb, bin, Decibels(narrow));

            // One complex exponential passes every stage with the same ratio, so unequal ratios mean anything else.
            var late = Divide(sharp.Output(3, bin), sharp.Output(4, bin));
            var early = Divide(sharp.Output(2, bin), sharp.Output(3, bin));
            var difference = Vector.SquareRoot(Power((early.Real - late.Real, early.Imaginary - late.Imaginary)));
            Store(Spectrum.Unsteadiness, bin, difference / (difference + damping * 0.3f));
            Store(Spectrum.SharpDetuning, bin, Detuning(late.Imaginary, damping, bin));

            damping = Load(fast.Damping, bin);
            twoStages = damping * damping;
            Store(Spectrum.FastDb, bin, Decibels(Vector.SquareRoot(Power(fast.Output(4, bin))) * twoStages * twoStages * 2));
            Store(Spectrum.FastDetuning, bin, Detuning(Divide(fast.Output(3, bin), fast.Output(4, bin)).Imaginary, damping, bin));
        }

        Spectrum.PeakDb = Kernels.Maximum(Spectrum.FastDb);
        LevelReference.Follow(Spectrum, ReferenceDepthDb);
    }

    /// <summary>z_3 / z_4 = 1 - r·e^(-jΔω), so its imaginary part is r·sin Δω: frequency with no phase to unwrap.</summary>
    private Vector<float> Detuning(Vector<float> ratioImaginary, Vector<float> damping, int bin)
    {
        var relative = Clamp(ratioImaginary / (Vector<float>.One - damping) * Load(inverseRadiansPerSample, bin), -0.5f, 0.5f);
        return relative / MultiplyAdd(relative, new Vector<float>(0.5f), Vector<float>.One) * SemitonesPerNeper;
    }
}
