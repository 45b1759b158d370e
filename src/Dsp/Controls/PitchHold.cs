using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Controls;

/// <summary>
/// The pitch to sound for a note. While the note is giving way, what is heard is the next note or the dying sound, so the pitch all but
/// stays. A bend or a slide causes such doubt only in passing, and is caught up with.
/// </summary>
internal struct PitchHold(float firstPitch)
{
    /// <summary>The probabilities that it sounds under which it is in doubt, and under which its pitch means nothing.</summary>
    private const float SureSupport = 0.8f;
    private const float LeastSupport = 0.4f;

    /// <summary>In a single line, an onset on another key that is this likely and this young puts it in doubt too.</summary>
    private const float RivalProbability = 0.1f;
    private const double RivalSeconds = 0.06;

    /// <summary>A note finds its pitch in its first hops, while the detector is still unsure of it.</summary>
    private const int AttackHops = 6;

    /// <summary>Doubt is over after so many hops without it. A note that outlasts the longest doubt has moved.</summary>
    private const int ClearHops = 3;
    private const int LongestDoubtHops = 16;

    /// <summary>A line's next note may wait longer, and its rival comes and goes meanwhile.</summary>
    private const int LineClearHops = 4;
    private const int LongestLineDoubtHops = 20;
    private const float CreepSemitonesPerHop = 0.02f;
    private const float CatchingUpShare = 0.5f;

    private int hops;
    private int remainingDoubtHops;
    private int heldHops;

    /// <summary>How far the pitch that is sounded trails the one that is heard.</summary>
    private float trail;

    public float Pitch { get; private set; } = firstPitch;

    /// <summary>Once a hop, with the note's report before transposition.</summary>
    public void Follow(in NoteEvent heard, KeyBeliefs beliefs, bool isLine)
    {
        float support = Support(heard.Pitch, beliefs);
        bool isInDoubt = ++hops > AttackHops && (support < SureSupport || (isLine && HasRival(heard.Key, beliefs)));
        remainingDoubtHops = isInDoubt ? isLine ? LineClearHops : ClearHops : Math.Max(0, remainingDoubtHops - 1);
        heldHops = remainingDoubtHops > 0 ? heldHops + 1 : 0;
        if (isInDoubt && support < LeastSupport)
        {
            trail = heard.Pitch - Pitch;
        }
        else if (heldHops > 0 && heldHops <= (isLine ? LongestLineDoubtHops : LongestDoubtHops))
        {
            trail = heard.Pitch - Pitch;
            trail -= Math.Clamp(trail, -CreepSemitonesPerHop, CreepSemitonesPerHop);
        }
        else
        {
            trail = Math.Abs(trail) > CreepSemitonesPerHop ? trail * (1 - CatchingUpShare) : 0;
        }

        Pitch = heard.Pitch - trail;
    }

    /// <summary>A pitch between two keys is heard by both.</summary>
    private static float Support(float pitch, KeyBeliefs beliefs)
    {
        int nearest = (int)MathF.Round(pitch) - Grid.LowestKey;
        float support = 0;
        for (int key = Math.Max(0, nearest - 1); key <= Math.Min(Grid.Keys - 1, nearest + 1); key++)
        {
            support += Math.Abs(beliefs.Pitch(key) - pitch) < Tracking.TrackedNote.SameNoteSemitones ? beliefs.Sounding[key] : 0;
        }

        return support;
    }

    private static bool HasRival(int ownKey, KeyBeliefs beliefs)
    {
        for (int key = 0; key < Grid.Keys; key++)
        {
            if (beliefs.Answers[key] > RivalProbability && key != ownKey - Grid.LowestKey
                && beliefs.OnsetWithin(key, RivalSeconds).Probability > RivalProbability)
            {
                return true;
            }
        }

        return false;
    }
}
