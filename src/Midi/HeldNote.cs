using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>A note whose note-on has gone out.</summary>
/// <param name="Id">The engine's.</param>
/// <param name="Channel">Counted from 1. It never changes.</param>
/// <param name="Velocity">Of its note-on, and of any that moves it.</param>
internal record struct HeldNote(long Id, int Channel, int Velocity)
{
    /// <summary>The key of a note that is lifted for now.</summary>
    public const int NoKey = -1;

    /// <summary>An unbent key still passes for a pitch that is this near.</summary>
    private const float KeyReachSemitones = 0.7f;

    /// <summary>A whole tone's bend overshoots, and is not worth a new key for that.</summary>
    private const float OvershootSemitones = 0.5f;

    /// <summary>The key that is down for it. It changes where a bend cannot do the job.</summary>
    public int Key { get; set; } = NoKey;

    /// <summary>What it should sound like now.</summary>
    public float Pitch { get; set; }

    public float LevelDb { get; set; }

    /// <summary>When it was lifted to let its channel unbend.</summary>
    public double LiftedSeconds { get; set; }

    public readonly bool IsOffItsKey => Key != NoKey && Math.Abs(Pitch - Key) > KeyReachSemitones;

    /// <summary>
    /// The key that should be down, on a channel that can bend it this far. Where the bend runs out, or no key is down, that is the
    /// nearest. Without a bend it is the one that the engine says the note rests on, while the note is still there.
    /// </summary>
    public readonly int KeyFor(in NoteEvent report, int reachSemitones)
    {
        int resting = report.Key + report.KeyShift;
        bool isOutOfReach = Key == NoKey || (reachSemitones > 0 && Math.Abs(Pitch - Key) > reachSemitones + OvershootSemitones);
        int wanted = reachSemitones == 0 && Math.Abs(Pitch - resting) <= KeyReachSemitones ? resting
            : isOutOfReach && float.IsFinite(Pitch) ? (int)MathF.Round(Pitch)
            : Key;
        return wanted is >= 0 and <= 127 ? wanted : Key;
    }
}
