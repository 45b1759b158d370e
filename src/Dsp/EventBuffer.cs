namespace RealtimePitch.Dsp;

/// <summary>Events on their way out. It cannot overflow: every writer states its most per hop, and the capacity follows from that.</summary>
internal sealed class EventBuffer(int capacity)
{
    private readonly NoteEvent[] events = new NoteEvent[capacity];
    private int count;

    public ReadOnlySpan<NoteEvent> Events => events.AsSpan(0, count);

    public void Add(in NoteEvent noteEvent) => events[count++] = noteEvent;

    public void Clear() => count = 0;
}
