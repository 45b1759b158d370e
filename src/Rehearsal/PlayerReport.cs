namespace RealtimePitch.Rehearsal;

/// <summary>How one player did. A figure for which there were no notes is NaN.</summary>
public sealed record PlayerReport(Seat Seat, int Notes, int DoubtfulNotes)
{
    /// <summary>The mean of their notes' distances from where they belong, and those distances' standard deviation.</summary>
    public required (double Mean, double Spread) Cents { get; init; }

    /// <summary>Their median distance from the group's mean onset, late positive, and over how many entries.</summary>
    public required (double Ms, int Count) Entries { get; init; }

    public required (double Ms, int Count) Releases { get; init; }

    /// <summary>Their level over the mean of those who play with them.</summary>
    public required double BalanceDb { get; init; }

    /// <summary>From low to high.</summary>
    public required IReadOnlyList<KeyReport> Keys { get; init; }
}

/// <summary>The times that one player played one sounding key. Each counts once, with its own distance from the key.</summary>
public sealed record KeyReport(int Key, int Count, double Seconds, double MeanCents, double SpreadCents);
