using RealtimePitch.Dsp;

namespace RealtimePitch.Midi.Playing;

/// <summary>A note that is played, or sent, or both. Priority makes the first without the second, and a pedal the reverse.</summary>
/// <param name="Report">Its latest, with the level that a pedal would hold.</param>
/// <param name="BeganSeconds">When its On came.</param>
/// <param name="IsSlurred">Whether it began with no attack of its own.</param>
internal record struct PlayedNote(NoteEvent Report, double BeganSeconds, bool IsSlurred)
{
    /// <summary>A pedal holds a note at the level that it had before it died away, so that level falls only this fast.</summary>
    private const float HeldFallDbPerHop = 0.1f;

    public bool IsPlayed { get; set; } = true;

    public bool IsSent { get; set; }

    public bool IsFrozen { get; set; }

    /// <summary>Whether another note has taken its place, so that the sustain pedal does not keep it.</summary>
    public bool HasGivenWay { get; set; }

    /// <summary>Its playing has ended, but for so many more hops it sounds on, for a note that may be slurred from it.</summary>
    public int SlurHops { get; set; }

    public readonly int Key => Report.Key + Report.KeyShift;

    public void Follow(in NoteEvent report) =>
        Report = report with { LevelDb = Math.Max(report.LevelDb, Report.LevelDb - HeldFallDbPerHop) };
}
