namespace RealtimePitch.Dsp.Instruments;

/// <summary>
/// The logarithms of a note model's parameters (Wu et al. 2011, section III.B), in this order: the <see cref="Timbre"/>, the pitch,
/// the duration, how steady and how clear the partials are, their envelopes, and last the attack.
/// </summary>
internal static class NoteFeatures
{
    public const int PitchIndex = Timbre.Length;
    public const int AttackIndex = PitchIndex + 5 + 6 * Groups + EnvelopeGroups * NoteModel.Instants;
    public const int Count = AttackIndex + AttackModel.Bands + AttackModel.Groups * AttackModel.Instants;

    /// <summary><see cref="Count"/> in whole vectors.</summary>
    public const int Slots = (Count + Simd.Lanes.Widest - 1) / Simd.Lanes.Widest * Simd.Lanes.Widest;

    private const int Groups = 5;
    private const int EnvelopeGroups = 3;
    private const float LongestHops = 150;

    private static ReadOnlySpan<byte> GroupEdges => [0, 1, 2, 4, 8, 14];

    private static ReadOnlySpan<byte> EnvelopeEdges => [0, 1, 3, 10];

    public static void Describe(NoteModel model, Span<float> features)
    {
        var sums = model.Sums;
        for (int n = 0; n < NoteModel.Partials; n++)
        {
            features[n] = n < model.Audible ? sums.RelativeDb[n] / sums.Trust[n] : NoteSums.FloorDb;
        }

        Timbre.Complete(features, sums.MeanPitch);
        int next = PitchIndex;
        features[next++] = sums.MeanPitch;
        features[next++] = MathF.Log(Math.Min(model.AgeHops + 1, LongestHops));
        features[next++] = Math.Max(sums.ProminenceDb, -30);
        features[next++] = MathF.Log(sums.PitchDeviation + 0.02f);
        features[next++] = MathF.Log(sums.MeanStepSemitones + 0.005f);
        for (int group = 0; group < Groups; group++)
        {
            var partials = Within(GroupEdges, group, model.Audible);
            float trust = Sum(sums.Trust[partials]), count = partials.End.Value - partials.Start.Value;
            features[next++] = trust / (count * sums.Weight);
            features[next++] = Sum(sums.Miss[partials]) / trust;
            features[next++] = MathF.Log(Sum(sums.Spread[partials]) / trust + 0.004f);
            features[next++] = MathF.Log(Sum(sums.Unsteadiness[partials]) / trust + 0.02f);
            features[next++] = Sum(sums.ValleyDb[partials]) / (count * sums.Weight);
            features[next++] = MathF.Log(Sum(sums.FluxDb[partials]) / (count * sums.MovingWeight) + 0.05f);
        }

        for (int group = 0; group < EnvelopeGroups; group++, next += NoteModel.Instants)
        {
            DescribeEnvelope(sums, Within(EnvelopeEdges, group, model.Audible), features.Slice(next, NoteModel.Instants));
        }

        model.Attack.BurstDb.CopyTo(features[AttackIndex..]);
        model.Attack.RiseDb.CopyTo(features[(AttackIndex + AttackModel.Bands)..]);
    }

    /// <summary>log u, from its peak. An instant that was missed, or is yet to come, repeats the nearest that was heard.</summary>
    private static void DescribeEnvelope(NoteSums sums, Range partials, Span<float> levelsDb)
    {
        int heard = 0;
        while (sums.FramesAt(heard) == 0)
        {
            heard++;
        }

        float peakDb = float.MinValue;
        for (int instant = 0; instant < levelsDb.Length; instant++)
        {
            heard = sums.FramesAt(instant) > 0 ? instant : heard;
            levelsDb[instant] = 10 * MathF.Log10(Sum(sums.Envelope(heard)[partials]) / sums.FramesAt(heard) + 1e-16f);
            peakDb = Math.Max(peakDb, levelsDb[instant]);
        }

        foreach (ref float levelDb in levelsDb)
        {
            levelDb = Math.Max(levelDb - peakDb, -30);
        }
    }

    /// <summary>A group of partials; the highest audible one stands in for a group that lies above the spectrum.</summary>
    private static Range Within(ReadOnlySpan<byte> edges, int group, int audible) =>
        Math.Min(edges[group], audible - 1)..Math.Min(edges[group + 1], audible);

    private static float Sum(ReadOnlySpan<float> values)
    {
        float sum = 0;
        foreach (float value in values)
        {
            sum += value;
        }

        return sum;
    }
}
