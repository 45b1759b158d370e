namespace RealtimePitch.Rehearsal.Notes;

/// <summary>A span of the input's audio.</summary>
public readonly record struct TimeRange(double FromSeconds, double ToSeconds)
{
    public static TimeRange All { get; } = new(0, double.PositiveInfinity);

    public double Seconds => ToSeconds - FromSeconds;

    public bool Touches(in HeardNote note) => note.EndSeconds > FromSeconds && note.OnsetSeconds < ToSeconds;
}
