using System.Numerics;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// How sharp or flat the last few seconds were played: a running circular mean of the pitches' distances from their keys.
/// For a player who is 20 cents sharp, an attack at 60 cents still belongs to the lower key.
/// </summary>
internal struct Intonation
{
    private const float Smoothing = 0.004f;

    private Vector2 mean;

    public void Hear(float pitch)
    {
        var (sine, cosine) = MathF.SinCos(MathF.Tau * pitch);
        mean = Vector2.Lerp(mean, new(cosine, sine), Smoothing);
    }

    /// <summary>The key to send for a note found on a key: it moves by at most one, and only against the lean.</summary>
    public readonly int KeyFor(int key, float bendSemitones)
    {
        float lean = MathF.Atan2(mean.Y, mean.X) / MathF.Tau * Math.Min(1, 1.5f * mean.Length());
        bool liesBetweenKeys = Math.Abs(lean) > 0.08f && Math.Abs(bendSemitones) < 0.8f && bendSemitones * lean < 0
            && Math.Abs(bendSemitones - lean) > 0.5f;
        return liesBetweenKeys ? key - Math.Sign(lean) : key;
    }
}
