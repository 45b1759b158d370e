namespace RealtimePitch.Dsp.Controls;

/// <summary>
/// Tells a slur from a new attack, by the input itself. A tongue, a consonant or a lifted bow leaves a dip in its level, and a pick or a
/// hammer a rise in its treble. A slur leaves neither.
/// </summary>
internal sealed class Articulation
{
    private const float DipDb = 10;
    private const float TrebleRiseDb = 9;

    /// <summary>A string that is left alone only dies away, so less will do.</summary>
    private const float StruckRiseDb = 4;

    /// <summary>A note is sent within this many hops of its onset, so the dip's bottom and the rise lie in them.</summary>
    private const int JoinHops = 12;

    /// <summary>The dip may begin this much earlier.</summary>
    private const int KeptHops = 2 * JoinHops;

    /// <summary>After a note-on, the rise of that note itself goes on for so long.</summary>
    private const int AttackHops = 4;

    /// <summary>Powers over two hops, which hold a cycle of all but the lowest notes; the newest last.</summary>
    private readonly float[] levels = new float[KeptHops];
    private readonly float[] trebles = new float[KeptHops];
    private (float Level, float Treble, float Sample) last;

    /// <summary>Since the last note-on.</summary>
    private int hops;

    /// <summary>Whether the last note's sound has run on until now.</summary>
    public bool IsUnbroken => Steepest(levels.AsSpan(^Math.Min(hops, KeptHops)), isRise: false) < Power(DipDb);

    /// <summary>Whether it has, and with no new attack.</summary>
    public bool IsSmooth(SoundKind sound) => hops > AttackHops && IsUnbroken
        && Steepest(trebles.AsSpan(^Math.Min(hops - AttackHops, JoinHops)), isRise: true)
        < Power(sound is SoundKind.Plucked or SoundKind.Piano ? StruckRiseDb : TrebleRiseDb);

    public void Reset() => (last, hops) = (default, 0);

    public void BeginNote() => hops = 0;

    public void Hear(ReadOnlySpan<float> hop)
    {
        var (level, treble, previous) = (1e-12f, 1e-12f, last.Sample);
        foreach (float sample in hop)
        {
            (level, treble, previous) = (level + sample * sample, treble + (sample - previous) * (sample - previous), sample);
        }

        levels.AsSpan(1).CopyTo(levels);
        trebles.AsSpan(1).CopyTo(trebles);
        (levels[^1], trebles[^1]) = (level + last.Level, treble + last.Treble);
        (last, hops) = ((level, treble, previous), Math.Min(hops + 1, KeptHops));
    }

    private static float Power(float decibels) => float.Exp10(decibels / 10);

    /// <summary>
    /// The greatest ratio by which the powers rise, or fall, from any one to a later one among the last <see cref="JoinHops"/>.
    /// </summary>
    private static float Steepest(ReadOnlySpan<float> powers, bool isRise)
    {
        float from = float.MaxValue, steepest = 1;
        for (int i = 0; i < powers.Length; i++)
        {
            float power = isRise ? powers[i] : 1 / powers[i];
            from = Math.Min(from, power);
            steepest = powers.Length - i <= JoinHops ? Math.Max(steepest, power / from) : steepest;
        }

        return steepest;
    }
}
