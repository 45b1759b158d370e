using System.Numerics;

namespace RealtimePitch.Shared;

/// <summary>
/// How sharp or flat the last notes were played: a running circular mean of the pitches' distances from their keys. A quarter-tone off,
/// either of two keys would do for each note, and only a steady choice keeps the intervals. So keys are chosen with this lean taken off,
/// for the port and for the file.
/// </summary>
internal struct Intonation
{
    /// <summary>A lean that drifts past a quarter-tone stays on its side until here.</summary>
    private const float MostLeanSemitones = 0.62f;

    private Vector2 mean;
    private float weight;

    /// <summary>The same mean of the distances from the keys that were chosen, which says on which side those have been.</summary>
    private float side;

    /// <param name="pitch">What was played.</param>
    /// <param name="key">What it was taken for.</param>
    /// <param name="share">Of the mean, for this pitch.</param>
    public void Hear(float pitch, int key, float share)
    {
        var (sine, cosine) = MathF.SinCos(MathF.Tau * pitch);
        mean = Vector2.Lerp(mean, new(cosine, sine), share);
        weight = float.Lerp(weight, 1, share);
        side = float.Lerp(side, Math.Clamp(pitch - key, -0.5f, 0.5f), share);
    }

    /// <summary>In semitones; null unless the pitches agree on it.</summary>
    /// <param name="leastAgreement">The length of their mean: 1 if all lean alike, 0.88 for a spread of eight cents.</param>
    public readonly float? Lean(float leastAgreement)
    {
        float lean = MathF.Atan2(mean.Y, mean.X) / MathF.Tau;
        lean -= lean * side < 0 && 1 - Math.Abs(lean) < MostLeanSemitones ? Math.Sign(lean) : 0;
        return mean.Length() > leastAgreement * weight ? lean : null;
    }
}
