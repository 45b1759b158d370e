using System.Numerics;
using RealtimePitch.Dsp.FrontEnd;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>
/// The harmonic part of one note after Wu et al. 2011, fitted by incremental EM. Each frame, every sounding note adds what it expects
/// to a common model (<see cref="Expect"/>), then takes its share of what was heard (<see cref="Maximise"/>, their equation 18).
/// Only sums are kept, so a note of any length costs the same.
/// </summary>
internal sealed class NoteModel
{
    /// <summary>N. Buffers of partials hold <see cref="Slots"/> values.</summary>
    public const int Partials = 24;
    public const int Slots = 32;

    /// <summary>Y. The instants are fixed times after the onset, since the duration is not known while the note unfolds.</summary>
    public const int Instants = 7;
    public const int HopsPerFrame = 2;
    public const int RecentPartials = 10;

    /// <summary>The weight of the Dirichlet prior v̄ ∝ n^-2 (their equation 6) in what a note expects.</summary>
    private const float PriorWeight = 0.25f;
    private const float PitchReachSemitones = 0.5f;

    /// <summary>The sharp filters are still filling before this age, so such frames count for little in the averages.</summary>
    private const int SteadyHops = 8;

    private static readonly float[] IntervalsBins =
        [.. Enumerable.Range(1, Slots).Select(n => Grid.BinsPerSemitone * Grid.HarmonicSemitones(n))];

    private static readonly float[] Prior = [.. Enumerable.Range(1, Slots).Select(n => 0.62f / (n * n))];

    private readonly float[] expected = new float[Slots];
    private readonly float[] power = new float[Slots];
    private readonly float[] shares = new float[Slots];
    private readonly float[] levelsDb = new float[Slots];
    private readonly float[] missesSemitones = new float[Slots];
    private readonly float[] unsteadiness = new float[Slots];
    private readonly float[] valleysDb = new float[Slots];
    private readonly float[] recentPower = new float[RecentPartials];
    private float energy;

    /// <summary>μ, followed by the model itself from the partials' instantaneous frequencies.</summary>
    public float Pitch { get; private set; }

    /// <summary>The partials that lie within the spectrum.</summary>
    public int Audible { get; private set; }

    public int AgeHops { get; private set; }

    /// <summary>The first partials' power over about the last tenth of a second.</summary>
    public ReadOnlySpan<float> RecentPower => recentPower;

    public NoteSums Sums { get; } = new();

    public AttackModel Attack { get; } = new();

    private static ReadOnlySpan<byte> InstantEndsHops => [9, 13, 19, 28, 42, 66];

    public static float PositionBins(float pitch, int partial) => Math.Max(0, Grid.BinOfPitch(pitch) + IntervalsBins[partial]);

    /// <summary>Starts from the spectrum as it is, as if every partial were the note's own.</summary>
    public void Begin(float pitch, int ageHops, Spectrum spectrum)
    {
        (AgeHops, energy) = (ageHops, 0);
        MoveTo(pitch);
        Sums.Clear();
        Attack.Clear();
        Array.Clear(power);

        // A partial above the top bin is summed too, and counts if the note later sinks; it must not be the last note's.
        Array.Clear(missesSemitones);
        Array.Clear(unsteadiness);
        Array.Fill(valleysDb, float.MinValue);
        for (int n = 0; n < Audible; n++)
        {
            float amplitude = spectrum.Mid[(int)(PositionBins(Pitch, n) + 0.5f)];
            energy += n < 3 ? amplitude * amplitude : 0;
        }

        for (int n = 0; n < Audible; n++)
        {
            power[n] = energy * Prior[n];
        }
    }

    public void GrowOlder() => AgeHops++;

    /// <summary>Keeps μ near the pitch that the tracker reports.</summary>
    public void Steer(float pitch) => MoveTo(Math.Clamp(Pitch, pitch - PitchReachSemitones, pitch + PitchReachSemitones));

    public void Expect(Span<float> mixture)
    {
        for (int n = 0; n < Audible; n++)
        {
            // A partial that another note covers cannot be measured, so it leans on its neighbours (spectral smoothness).
            float neighbours = MathF.Sqrt(power[Math.Max(0, n - 1)] * power[Math.Min(Audible - 1, n + 1)]);
            expected[n] = (1 - 2 * PriorWeight) * power[n] + PriorWeight * (neighbours + energy * Prior[n]) + 1e-16f;
            PartialShape.Add(mixture, PositionBins(Pitch, n), expected[n]);
        }
    }

    public void Maximise(ReadOnlySpan<float> mixture, Spectrum spectrum)
    {
        float total = 0, pull = 0, pullWeight = 1e-20f;
        var amplitudes = AgeHops < SteadyHops ? spectrum.Mid : spectrum.Sharp;
        for (int n = 0; n < Audible; n++)
        {
            float position = PositionBins(Pitch, n);
            int bin = (int)(position + 0.5f), valley = Math.Min(Grid.Bins - 1, (int)((position + PositionBins(Pitch, n + 1)) / 2 + 0.5f));
            float gain = PartialShape.Gain(bin, bin - position);
            shares[n] = Math.Min(1, expected[n] * gain / mixture[bin]);
            power[n] = shares[n] * amplitudes[bin] * amplitudes[bin] / gain + 1e-16f;
            missesSemitones[n] = Math.Clamp((bin - position) / Grid.BinsPerSemitone + spectrum.SharpDetuning[bin], -0.5f, 0.5f);
            unsteadiness[n] = spectrum.Unsteadiness[bin];
            valleysDb[n] = spectrum.SharpDb[valley];
            total += power[n];
            float weight = n < 6 ? MathF.Sqrt(power[n]) * shares[n] * shares[n] * (1 - unsteadiness[n]) : 0;
            (pull, pullWeight) = (pull + weight * missesSemitones[n], pullWeight + weight);
        }

        for (int n = 0; n < RecentPartials; n++)
        {
            recentPower[n] = AgeHops < SteadyHops || Sums.Frames == 0 ? power[n] : float.Lerp(recentPower[n], power[n] + 1e-16f, 0.2f);
        }

        energy = total;
        Record(pull / pullWeight, spectrum.RecentPeakDb);
        MoveTo(Pitch + pull / pullWeight);
    }

    private void MoveTo(float pitch)
    {
        Pitch = pitch;
        Audible = Partials;
        while (Audible > 1 && PositionBins(pitch, Audible - 1) > Grid.Bins - 1)
        {
            power[--Audible] = 0;
        }
    }

    private void Record(float stepSemitones, float referenceDb)
    {
        int instant = 0;
        while (instant < InstantEndsHops.Length && AgeHops >= InstantEndsHops[instant])
        {
            instant++;
        }

        // A note's tail is mostly the room and the next note, so a frame counts by its amplitude.
        float energyDb = 10 * MathF.Log10(energy), weight = MathF.Sqrt(energy) * (AgeHops < SteadyHops ? 0.05f : 1);
        float moving = AgeHops >= SteadyHops + HopsPerFrame && Sums.Frames > 0 ? weight : 0;
        Sums.AddFrame(instant, weight, moving, Pitch + stepSemitones, stepSemitones, energyDb - referenceDb);
        var envelope = Sums.Envelope(instant);
        for (int n = 0; n < Slots; n += Count)
        {
            var isAudible = Vector.LessThan(Vector<float>.Indices + new Vector<float>(n), new Vector<float>(Audible));
            var now = Decibels(Max(Load(power, n), 1e-16f)) * 0.5f;
            var share = Vector.ConditionalSelect(isAudible, Load(shares, n), Vector<float>.Zero);
            var trust = MultiplyAdd(share, share, new Vector<float>(0.02f)) * weight;
            var miss = Load(missesSemitones, n) - new Vector<float>(stepSemitones);
            Accumulate(Sums.Trust, n, trust);
            Accumulate(Sums.RelativeDb, n, trust * Max(now - new Vector<float>(energyDb), NoteSums.FloorDb));
            Accumulate(Sums.Miss, n, trust * miss);
            Accumulate(Sums.Spread, n, trust * Vector.Abs(miss));
            Accumulate(Sums.Unsteadiness, n, trust * Load(unsteadiness, n));
            Accumulate(Sums.ValleyDb, n, Max(Load(valleysDb, n) - new Vector<float>(energyDb), NoteSums.FloorDb) * weight);
            Accumulate(Sums.FluxDb, n, Clamp(Vector.Abs(now - Load(levelsDb, n)), 0, 6) * moving);
            Accumulate(envelope, n, Load(power, n));
            Store(levelsDb, n, now);
        }
    }

    private static void Accumulate(Span<float> sums, int index, Vector<float> value) => Store(sums, index, Load(sums, index) + value);
}
