using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>
/// A note's steady colour, from its own share of the spectrum (Duan, Han and Pardo 2014, section V): its harmonic structure,
/// its uniform discrete cepstrum, and the envelope through its partials at fixed frequencies, which shows formants.
/// </summary>
internal static class Timbre
{
    public const int Length = NoteModel.Partials + CepstrumOrder + EnvelopePoints;

    private const int CepstrumOrder = 12;
    private const int EnvelopePoints = 16;
    private const float LowestEnvelopePitch = 50;
    private const float EnvelopeStepSemitones = 4.2f;

    /// <summary>Completes a timbre that begins with the harmonic structure: each partial's level in decibels from their sum.</summary>
    public static void Complete(Span<float> timbre, float pitch)
    {
        ReadOnlySpan<float> structureDb = timbre[..NoteModel.Partials];
        Cepstrum(structureDb, (float)Grid.Hz(pitch, 440), timbre.Slice(NoteModel.Partials, CepstrumOrder));
        for (int i = 0; i < EnvelopePoints; i++)
        {
            float harmonic = float.Exp2((LowestEnvelopePitch + i * EnvelopeStepSemitones - pitch) / 12);
            float position = Math.Clamp(harmonic - 1, 0, NoteModel.Partials - 1.001f);
            int below = (int)position;
            timbre[NoteModel.Partials + CepstrumOrder + i] = float.Lerp(structureDb[below], structureDb[below + 1], position - below);
        }
    }

    /// <summary>c = M̂ᵀâ (their equation 8), with â counted up from the floor and scaled by its sum, so that registers compare.</summary>
    public static void Cepstrum(ReadOnlySpan<float> structureDb, float fundamentalHz, Span<float> cepstrum)
    {
        cepstrum.Clear();
        float total = 1e-6f;
        for (int n = 0; n < structureDb.Length; n++)
        {
            float level = structureDb[n] - NoteSums.FloorDb, cosine = MathF.Cos(MathF.Tau * (n + 1) * fundamentalHz / Grid.RateHz);
            float before = 1, now = cosine;
            total += level;
            for (int i = 0; i < cepstrum.Length; i++)
            {
                cepstrum[i] += MathF.Sqrt(2) * level * now;
                (before, now) = (now, 2 * cosine * now - before);
            }
        }

        foreach (ref float coefficient in cepstrum)
        {
            coefficient /= total;
        }
    }
}
