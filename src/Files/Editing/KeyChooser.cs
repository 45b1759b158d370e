using RealtimePitch.Dsp;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Editing;

/// <summary>Gives the pitches that were held their keys in the file.</summary>
internal sealed class KeyChooser
{
    private const float NoteShare = 0.05f;

    /// <summary>Held pitches are exact, so they must agree closely.</summary>
    private const float LeastAgreement = 0.88f;

    /// <summary>Singers miss from below more often than from above, so this is their lean until they show another.</summary>
    private const float SungLeanSemitones = -0.12f;
    private const int LeastSungNotes = 5;

    private Intonation intonation;
    private float leanSemitones;
    private int notes;

    /// <summary>Takes pitches in the order in which they were played. Of two keys of a scale about as near, the sent one stays.</summary>
    public int KeyFor(float pitch, bool isSung, Scale scale, int sentKey)
    {
        intonation.Hear(pitch, (int)MathF.Round(pitch - leanSemitones), NoteShare);
        notes = Math.Min(notes + 1, LeastSungNotes);
        leanSemitones = (isSung && notes < LeastSungNotes ? null : intonation.Lean(LeastAgreement)) ?? (isSung ? SungLeanSemitones : 0);
        float inTune = pitch - leanSemitones;
        return Math.Clamp(scale.IsChromatic ? scale.Nearest(inTune) : PitchRest.KeyOf(inTune, scale, sentKey), 0, 127);
    }
}
