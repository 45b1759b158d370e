using RealtimePitch.Dsp;

namespace RealtimePitch.Shared;

/// <summary>
/// Whether a note has moved to another key, for the port, the synth and the file. It has when its pitch comes to rest there: where it has
/// stayed level for a while, or in the middle of an even vibrato. The crest of a vibrato is never level for long enough, and neither is a
/// semitone that a bend passes through.
/// </summary>
internal sealed class PitchRest
{
    /// <summary>One and a half cycles of the slowest vibrato, 4 Hz.</summary>
    private const int VibratoHops = 48;
    private const int VibratoCrossings = 3;

    /// <summary>How far past halfway a pitch must be to leave its key.</summary>
    private const float HysteresisSemitones = 0.2f;

    /// <summary>How near a note's beginning the stretches for an attack count.</summary>
    private const int AttackHops = 17;

    /// <summary>Hops, and the semitones within which the pitch must stay for them.</summary>
    private readonly (int Hops, float Semitones)[] levelStretches = [(24, 0.5f), (15, 0.22f)];

    /// <summary>A file also wants the pitch that a note is struck on, which is heard sooner. The port has sent that already.</summary>
    private readonly (int Hops, float Semitones)[] attackStretches = [(15, 0.22f), (11, 0.22f)];

    /// <summary>A voice lingers on its way to a note, which a file can wait to see.</summary>
    private readonly (int Hops, float Semitones)[] sungStretches = [(30, 0.5f)];

    /// <summary>The newest last.</summary>
    private readonly float[] pitches = new float[VibratoHops];
    private int count;
    private bool isForFile;
    private bool isSung;

    /// <summary>Whether a rest is a new one, or the last held unevenly.</summary>
    public static bool HasMoved(float fromPitch, float toPitch) => Math.Abs(toPitch - fromPitch) > 0.5f + HysteresisSemitones;

    /// <summary>The same rule among a scale's keys: the held one, until the pitch is well past halfway to another.</summary>
    public static int KeyOf(float pitch, Scale scale, int heldKey)
    {
        int nearest = scale.Nearest(pitch);
        bool stays = scale.Contains(heldKey) && Math.Abs(pitch - heldKey) - Math.Abs(pitch - nearest) <= 2 * HysteresisSemitones;
        return stays ? heldKey : nearest;
    }

    public void Reset() => (count, isForFile, isSung) = (0, false, false);

    public void ResetForFile(bool isVoice) => (count, isForFile, isSung) = (0, true, isVoice);

    /// <summary>Takes a hop's pitch. Gives the pitch of rest and for how long it has held, or null while the note moves.</summary>
    public (float Pitch, int Hops)? Hear(float pitch)
    {
        pitches.AsSpan(1).CopyTo(pitches);
        pitches[^1] = pitch;
        count = Math.Min(count + 1, VibratoHops);
        if (count == VibratoHops && MiddleOfVibrato() is float middle)
        {
            return (middle, VibratoHops);
        }

        foreach (var (hops, semitones) in isSung ? sungStretches : isForFile && count <= AttackHops ? attackStretches : levelStretches)
        {
            var (low, high) = Extremes(pitches.AsSpan(^hops));
            if (count >= hops && high - low < semitones)
            {
                return (Mean(pitches.AsSpan(^hops)), hops);
            }
        }

        return null;
    }

    private static float Mean(ReadOnlySpan<float> stretch)
    {
        float sum = 0;
        foreach (float pitch in stretch)
        {
            sum += pitch - stretch[0];
        }

        return stretch[0] + sum / stretch.Length;
    }

    private static (float Low, float High) Extremes(ReadOnlySpan<float> stretch)
    {
        var (low, high) = (stretch[0], stretch[0]);
        foreach (float pitch in stretch)
        {
            (low, high) = (float.MinNative(low, pitch), float.MaxNative(high, pitch));
        }

        return (low, high);
    }

    private float? MiddleOfVibrato()
    {
        var (earlier, later) = (Extremes(pitches.AsSpan(0, VibratoHops / 2)), Extremes(pitches.AsSpan(VibratoHops / 2)));
        float low = Math.Min(earlier.Low, later.Low), high = Math.Max(earlier.High, later.High), middle = (low + high) / 2;
        int crossings = 0;
        for (int i = 1; i < VibratoHops; i++)
        {
            crossings += pitches[i - 1] < middle != pitches[i] < middle ? 1 : 0;
        }

        // Half the stretch is less than a slow cycle, and may miss an eighth of its depth.
        float unevenness = Math.Max(Math.Abs(earlier.Low - later.Low), Math.Abs(earlier.High - later.High));
        return crossings >= VibratoCrossings && unevenness < 0.1f + 0.15f * (high - low) ? middle : null;
    }
}
