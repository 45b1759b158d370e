namespace RealtimePitch.Files.Editing;

/// <summary>A note's place in a queue: by its onset, and then by a number.</summary>
internal readonly record struct Turn(double OnsetSeconds, long Number)
{
    public static IComparer<Turn> Order { get; } = Comparer<Turn>.Create(
        (a, b) => a.OnsetSeconds.CompareTo(b.OnsetSeconds) is not 0 and var order ? order : a.Number.CompareTo(b.Number));
}
