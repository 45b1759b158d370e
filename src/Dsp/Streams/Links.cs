using System.Runtime.CompilerServices;

namespace RealtimePitch.Dsp.Streams;

/// <summary>
/// The constraints between two notes (Duan, Han and Pardo 2014, section III.B) as costs in nats. They are soft, because the notes
/// hold mistakes and so no clustering satisfies them all.
/// </summary>
internal static class Links
{
    /// <summary>For one player sounding two notes at once. Legato and the room excuse a little overlap.</summary>
    private const float CannotLinkNats = 10;
    private const float SectionNats = 6;
    private const float ExcusedOverlapSeconds = 0.05f;
    private const float FullOverlapSeconds = 0.2f;

    /// <summary>The two notes of a unison exist only because they are two players'.</summary>
    private const float UnisonNats = 100;

    /// <summary>For a note that follows on at once at the same pitch; a leap, a gap or an overlap takes from it.</summary>
    private const float MustLinkNats = 4;
    private const float LeapNatsPerSemitone = 0.45f;
    private const float HalvingGapSeconds = 0.25f;
    private const float HalvingOverlapSeconds = 0.1f;

    /// <summary>A player of chords has many lines, so continuity says less.</summary>
    private const float ChordContinuity = 0.2f;
    private const float CrossingNats = 3;
    private const float FullCrossingSeconds = 0.5f;

    /// <summary>Notes further apart than this have no link.</summary>
    public const double ReachSeconds = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreNear(StreamNote a, StreamNote b) =>
        a.OnsetSeconds < b.EndSeconds + ReachSeconds && b.OnsetSeconds < a.EndSeconds + ReachSeconds;

    /// <summary>Whether two notes sound together for too long to be one player's.</summary>
    public static bool CannotLink(StreamNote a, StreamNote b) => OverlapSeconds(a, b) > 2 * ExcusedOverlapSeconds;

    /// <summary>The cost of giving the two notes to those players, who may be the same.</summary>
    public static float Cost(StreamNote a, Player ofA, StreamNote b, Player ofB)
    {
        float overlapSeconds = OverlapSeconds(a, b);
        if (ofA != ofB)
        {
            bool haveOrder = overlapSeconds > 0 && !ofA.PlaysChords && !ofB.PlaysChords;
            return haveOrder ? Crossing(a, ofA, b, ofB) * Math.Min(1, overlapSeconds / FullCrossingSeconds) : 0;
        }

        if (a.Report.NoteId == b.Report.NoteId && overlapSeconds > 0)
        {
            return UnisonNats;
        }

        float continuity = a.OnsetSeconds < b.OnsetSeconds ? Continuity(a, b) : Continuity(b, a);
        float overlap = Math.Clamp((overlapSeconds - ExcusedOverlapSeconds) / FullOverlapSeconds, 0, 1);
        return ofA.PlaysChords
            ? (ofA.SeldomPlaysChords ? SectionNats * overlap : 0) - ChordContinuity * continuity
            : CannotLinkNats * overlap - continuity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float OverlapSeconds(StreamNote a, StreamNote b) =>
        (float)(double.MinNative(a.EndSeconds, b.EndSeconds) - double.MaxNative(a.OnsetSeconds, b.OnsetSeconds));

    /// <summary>The must-link between a note and one that takes over from it: the nearer in time and pitch, the stronger.</summary>
    private static float Continuity(StreamNote earlier, StreamNote later)
    {
        float gapSeconds = (float)(later.OnsetSeconds - earlier.EndSeconds);
        float distance = gapSeconds / (gapSeconds > 0 ? HalvingGapSeconds : HalvingOverlapSeconds);
        float shorterSeconds = (float)Math.Min(earlier.EndSeconds - earlier.OnsetSeconds, later.EndSeconds - later.OnsetSeconds);
        float interval = Math.Min(Math.Abs(later.Pitch - earlier.Pitch), 16);
        return (MustLinkNats - LeapNatsPerSemitone * interval) * Math.Min(1, shorterSeconds / 0.2f) / (1 + distance * distance);
    }

    /// <summary>Pitch order: the player who is usually the higher is probably so now.</summary>
    private static float Crossing(StreamNote a, Player ofA, StreamNote b, Player ofB)
    {
        float usual = Math.Clamp((ofA.Total.MeanPitch - ofB.Total.MeanPitch) / 3, -1, 1);
        return CrossingNats * Math.Max(0, -usual * Math.Clamp(a.Pitch - b.Pitch, -1, 1));
    }
}
