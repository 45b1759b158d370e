using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// The key to send for a note that the detector found. Its own choice stands unless the playing clearly lies between the keys.
/// </summary>
internal struct KeySpeller
{
    /// <summary>Each hop's part in the lean, which then spans a few seconds.</summary>
    private const float HopShare = 0.004f;
    private const float LeastAgreement = 0.7f;
    private const float LeastLeanSemitones = 0.3f;

    /// <summary>A note's first pitch is rough, so it must be this far from its key with the lean taken off, and no scoop.</summary>
    private const float ClearSemitones = 0.6f;
    private const float ScoopSemitones = 0.8f;

    private Intonation intonation;

    public void Hear(float pitch, int sentKey) => intonation.Hear(pitch, sentKey, HopShare);

    /// <summary>It moves by at most one, and only against the lean.</summary>
    public readonly int KeyFor(int key, float bendSemitones) =>
        intonation.Lean(LeastAgreement) is float lean && Math.Abs(lean) > LeastLeanSemitones && bendSemitones * lean < 0
        && Math.Abs(bendSemitones) < ScoopSemitones && Math.Abs(bendSemitones - lean) > ClearSemitones
            ? key - Math.Sign(lean)
            : key;
}
