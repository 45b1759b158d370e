using System.Numerics;
using RealtimePitch.Dsp.Attack;
using RealtimePitch.Dsp.FrontEnd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Fused;

/// <summary>Planes with a value for each bin, then planes with one for each key, then one plane for the whole hop.</summary>
internal enum Plane
{
    SharpLevel,
    MidLevel,
    FastLevel,
    SharpDetuning,
    FastDetuning,
    FastRise,
    MidRise,
    SlowRise,
    Unsteadiness,
    Surplus,
    PlcaLevel,
    PlcaRise,
    PlcaState,
    PlcaShift,
    SupportReceived,
    SupportGiven,
    PartialYouth,
    Global,
}

/// <summary>
/// All the evidence of one hop, scaled to -1..1 and independent of the input gain. The networks read it through taps,
/// each a plane and a distance from the key, which is what lets every key share the same weights.
/// </summary>
internal sealed class FeatureMap
{
    public const int GlobalCount = 2 * AttackEvidence.Bands + 5;

    /// <summary>Taps reach two octaves below the lowest key and four above the highest; out there they read silence.</summary>
    private const int PaddingBelow = 80;
    private const int PlaneStride = PaddingBelow + Grid.Bins + 128;
    private const float RangeDb = 75;
    private const int MidRiseHops = 6;
    private const float SlowSmoothing = Grid.HopSeconds / 0.25f;
    private const float HeldFallDbPerHop = 6 * Grid.HopSeconds;
    private const float PlcaSmoothing = Grid.HopSeconds / 0.08f;

    private readonly float[] earlierMidDb = new float[MidRiseHops * (Grid.Bins + 2)];
    private readonly float[] slowDb = new float[Grid.Bins];
    private readonly float[] heldDb = new float[Grid.Bins];
    private readonly float[] slowPlca = new float[Grid.KeySlots];
    private int oldest;

    public FeatureMap() => Reset();

    /// <summary>The numbers that a model's features depend on.</summary>
    public static double[] Scales => [(int)Plane.Global, GlobalCount, RangeDb, MidRiseHops, SlowSmoothing, HeldFallDbPerHop, PlcaSmoothing];

    public float[] Values { get; } = new float[((int)Plane.Global + 1) * PlaneStride];

    /// <summary>Where a tap reads for the lowest key, and how far it moves from one key to the next.</summary>
    public static (int Start, int Stride) Locate(Plane plane, int distance) => plane switch
    {
        Plane.Global => (Origin(plane) + distance, 0),
        >= Plane.PlcaLevel => (Origin(plane) + distance, 1),
        _ => (Origin(plane) + Grid.BinOfKeyIndex(0) + distance, Grid.BinsPerSemitone),
    };

    public Span<float> this[Plane plane] =>
        Values.AsSpan(Origin(plane), plane == Plane.Global ? GlobalCount : plane >= Plane.PlcaLevel ? Grid.KeySlots : Grid.Bins);

    public void Reset()
    {
        Array.Clear(Values);
        Values.AsSpan(0, ((int)Plane.FastLevel + 1) * PlaneStride).Fill(-1);
        Values.AsSpan((int)Plane.PlcaLevel * PlaneStride, PlaneStride).Fill(-1);
        Array.Fill(earlierMidDb, -200);
        Array.Fill(slowDb, -200);
        Array.Fill(heldDb, -200);
        Array.Fill(slowPlca, -1);
        oldest = 0;
    }

    public void Update(Evidence evidence)
    {
        DescribeBins(evidence.Spectrum, evidence.Attack);
        DescribeKeys(evidence);
        DescribeHop(evidence.Spectrum, evidence.Attack);
    }

    private static int Origin(Plane plane) => (int)plane * PlaneStride + PaddingBelow;

    private static Vector<float> Level(Vector<float> db, float floorDb) =>
        Clamp((db - new Vector<float>(floorDb)) * (2 / RangeDb) - Vector<float>.One, -1, 1);

    private static float Squeeze(float x) => x / (1 + Math.Abs(x));

    private void DescribeBins(Spectrum spectrum, AttackEvidence attack)
    {
        float floorDb = spectrum.ReferenceDb - RangeDb;
        var earlier = earlierMidDb.AsSpan(oldest * (Grid.Bins + 2), Grid.Bins + 2);
        oldest = (oldest + 1) % MidRiseHops;
        for (int bin = 0; bin < Grid.Bins; bin += Count)
        {
            Vector<float> sharpDb = Max(Load(spectrum.SharpDb, bin), floorDb), midDb = Max(Load(spectrum.MidDb, bin), floorDb);
            Vector<float> sharp = Level(sharpDb, floorDb), fast = Level(Load(spectrum.FastDb, bin), floorDb);
            Store(this[Plane.SharpLevel], bin, sharp);
            Store(this[Plane.MidLevel], bin, Level(midDb, floorDb));
            Store(this[Plane.FastLevel], bin, fast);

            // Frequency and steadiness mean nothing in an empty bin, so they fade out toward the floor.
            var audible = Clamp((fast + Vector<float>.One) * 1.5f, 0, 1);
            Store(this[Plane.SharpDetuning], bin, SoftSign(Load(spectrum.SharpDetuning, bin) * 2) * audible);
            Store(this[Plane.FastDetuning], bin, SoftSign(Load(spectrum.FastDetuning, bin)) * audible);
            Store(this[Plane.Unsteadiness], bin, (Vector<float>.One - Load(spectrum.Unsteadiness, bin)) * audible * -2 + Vector<float>.One);
            Store(this[Plane.FastRise], bin, SoftSign(Load(attack.RiseDb, bin) / 6));

            // Against the strongest of three bins, so that vibrato is no rise.
            var before = Vector.MaxNative(Load(earlier, bin + 1), Vector.MaxNative(Load(earlier, bin), Load(earlier, bin + 2)));
            Store(this[Plane.MidRise], bin, SoftSign((midDb - Max(before, floorDb)) / 8));

            // Against its peak of the last second, which a tremolo or a beat only comes back to.
            var held = Max(Vector.MaxNative(before, Load(heldDb, bin) - new Vector<float>(HeldFallDbPerHop)), floorDb);
            Store(this[Plane.Surplus], bin, SoftSign((midDb - held) / 5));
            Store(heldDb, bin, held);
            var slow = Max(Load(slowDb, bin), floorDb);
            Store(this[Plane.SlowRise], bin, SoftSign((sharpDb - slow) / 12));
            Store(slowDb, bin, slow + (sharpDb - slow) * SlowSmoothing);
        }

        spectrum.MidDb.CopyTo(earlier[1..]);
    }

    private void DescribeKeys(Evidence evidence)
    {
        var (plca, partials) = (evidence.Plca, evidence.Partials);
        for (int key = 0; key < Grid.KeySlots; key += Count)
        {
            var level = Clamp(Decibels(Max(Load(plca.Shares, key) * plca.Total, 1e-6f)) / 35 + new Vector<float>(0.15f), -1, 1);
            Vector<float> slow = Load(slowPlca, key), age = Load(partials.AgeHops, key);
            Store(this[Plane.PlcaLevel], key, level);
            Store(this[Plane.PlcaRise], key, SoftSign((level - slow) * 3));
            Store(slowPlca, key, slow + (level - slow) * PlcaSmoothing);
            Store(this[Plane.SupportReceived], key, SoftSign(Load(partials.Received, key)));
            Store(this[Plane.SupportGiven], key, SoftSign(Load(partials.Given, key) * 2));
            Store(this[Plane.PartialYouth], key, Vector.MinNative(age, Vector<float>.One) - SoftSign(age / 12));
        }

        Span<float> states = this[Plane.PlcaState], shifts = this[Plane.PlcaShift];
        for (int key = 0; key < Grid.Keys; key++)
        {
            states[key] = plca[key].AttackProbability - plca[key].DecayProbability;
            shifts[key] = plca[key].ShiftSemitones * Grid.BinsPerSemitone;
        }
    }

    private void DescribeHop(Spectrum spectrum, AttackEvidence attack)
    {
        var global = this[Plane.Global];
        for (int band = 0; band < AttackEvidence.Bands; band++)
        {
            global[band] = Squeeze(attack.BandRiseDb[band] / 4);
            global[AttackEvidence.Bands + band] = 1 + 2 * attack.BandFloorDb[band] / RangeDb;
        }

        global[^5] = Squeeze(attack.StrengthDb / 3);
        global[^4] = Squeeze(attack.TraceDb / 3);
        global[^3] = Math.Max(-1, 1 + (spectrum.PeakDb - spectrum.RecentPeakDb) / 25);

        // The one absolute level: it tells a noise floor from quiet playing, and is flat above that.
        global[^2] = Math.Min(1, (spectrum.ReferenceDb + 55) / 15);
        global[^1] = Math.Max(-1, 1 + (spectrum.PeakDb - spectrum.ReferenceDb) / 25);
    }
}
