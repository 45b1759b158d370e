namespace RealtimePitch.Dsp.Streams;

/// <summary>One stream: a cluster of notes.</summary>
/// <param name="stream">Its number in events.</param>
internal sealed class Player(int stream)
{
    public const int Unknown = -1;

    /// <summary>A player's notes err alike, so their votes are not taken at face value.</summary>
    public const float VoteWeight = 0.7f;

    public int Stream => stream;

    /// <summary>Whether notes may be given to it.</summary>
    public bool IsPresent { get; set; }

    /// <summary>A player of one note at a time is bound by cannot-links.</summary>
    public bool PlaysChords { get; set; }

    /// <summary>A group of a blown, bowed or sung instrument, which may be a section but is mostly one player.</summary>
    public bool SeldomPlaysChords { get; set; }

    /// <summary>The candidate instrument that its notes should sound like, or <see cref="Unknown"/>.</summary>
    public int Expected { get; set; }

    /// <summary>The candidate that it is reported as, or <see cref="Unknown"/>.</summary>
    public int Named { get; set; }

    /// <summary>What is assumed before any note.</summary>
    public Tally Prior { get; } = new();

    /// <summary>The notes that have left the window, fading as more follow.</summary>
    public Tally Past { get; } = new();

    /// <summary>The prior, the past and its notes in the window.</summary>
    public Tally Total { get; } = new();

    /// <summary>How well notes suit its instrument, as a log-probability.</summary>
    public float Suits(Tally notes) => Expected == Unknown ? 0 : notes.Votes[Expected];
}
