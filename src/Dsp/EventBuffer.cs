namespace RealtimePitch.Dsp;

/// <summary>Events on their way out. It cannot overflow: its capacity follows from the most that its writer gives in a hop.</summary>
internal sealed class EventBuffer(int capacity)
{
    private readonly NoteEvent[] events = new NoteEvent[capacity];
    private int count;

    public ReadOnlySpan<NoteEvent> Events => events.AsSpan(0, count);

    /// <summary>The same, for a stage that adds to them in place.</summary>
    public Span<NoteEvent> Written => events.AsSpan(0, count);

    public void Add(in NoteEvent noteEvent) => events[count++] = noteEvent;

    public void Clear() => count = 0;
}
