using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>
/// The attack part of one note (Wu et al. 2011, equations 8 and 9), fitted once, when the attack is over: α_j, the power that arrived in
/// each broad band and that neither the note's partials nor what sounded before account for, and how the partials themselves rose.
/// </summary>
internal sealed class AttackModel
{
    public const int Bands = 8;
    public const int Groups = 3;
    public const int Instants = 4;

    /// <summary>The note's age when it is fitted.</summary>
    public const int AgeHops = 12;

    private const int FirstBin = 48;
    private const int BandBins = (Grid.Bins - FirstBin) / Bands;
    private const int HopsBeforeOnset = 2;

    /// <summary>α_j in decibels from the note's strongest partial.</summary>
    public float[] BurstDb { get; } = new float[Bands];

    /// <summary>[group of partials][instant], from the level that the group has reached by the end of the attack.</summary>
    public float[] RiseDb { get; } = new float[Groups * Instants];

    public bool IsFitted { get; private set; }

    private static ReadOnlySpan<byte> GroupEdges => [0, 1, 3, 8];

    private static ReadOnlySpan<byte> InstantsHops => [1, 3, 5, 8];

    public void Clear()
    {
        Array.Fill(BurstDb, -40);
        Array.Clear(RiseDb);
        IsFitted = false;
    }

    public void Fit(float pitch, int audiblePartials, int ageHops, SpectrumHistory history)
    {
        IsFitted = true;
        int onsetAgo = Math.Min(ageHops, SpectrumHistory.Hops - 1 - HopsBeforeOnset);
        var reached = history.Ago(onsetAgo - AgeHops);
        float strongestDb = float.MinValue;
        for (int group = 0; group < Groups; group++)
        {
            float reachedDb = GroupDb(reached, pitch, group, audiblePartials);
            strongestDb = Math.Max(strongestDb, reachedDb);
            for (int i = 0; i < Instants; i++)
            {
                float levelDb = GroupDb(history.Ago(onsetAgo - InstantsHops[i]), pitch, group, audiblePartials);
                RiseDb[group * Instants + i] = Math.Clamp(levelDb - reachedDb, -30, 10);
            }
        }

        ReadOnlySpan<float> before = history.Ago(onsetAgo + HopsBeforeOnset);
        ReadOnlySpan<float> early = history.Ago(onsetAgo - 2), late = history.Ago(onsetAgo - 4);
        for (int band = 0; band < Bands; band++)
        {
            // The burst's mask is near one where it stands above both the sound before and the steady partials after.
            float burst = 0;
            for (int bin = FirstBin + band * BandBins; bin < FirstBin + (band + 1) * BandBins; bin += 2)
            {
                float heard = Power(Math.Max(early[bin], late[bin]) - strongestDb);
                burst += heard * heard / (heard + 4 * Power(Math.Max(before[bin], reached[bin]) - strongestDb));
            }

            BurstDb[band] = Math.Clamp(10 * MathF.Log10(burst * 2 / BandBins), NoteSums.FloorDb, 0);
        }
    }

    private static float Power(float levelDb) => MathF.Exp(0.230259f * Math.Clamp(levelDb, -80, 40));

    private static float GroupDb(ReadOnlySpan<float> spectrumDb, float pitch, int group, int audiblePartials)
    {
        float strongestDb = float.MinValue;
        for (int n = GroupEdges[group]; n < GroupEdges[group + 1]; n++)
        {
            strongestDb = Math.Max(strongestDb, spectrumDb[(int)(NoteModel.PositionBins(pitch, Math.Min(n, audiblePartials - 1)) + 0.5f)]);
        }

        return strongestDb;
    }
}
