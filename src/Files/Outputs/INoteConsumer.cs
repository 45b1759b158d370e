using RealtimePitch.Dsp;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// Takes the engine's events in order, on one thread at a time. It may do I/O: never a real-time thread.
/// </summary>
public interface INoteConsumer
{
    /// <summary>Before a live run's first event: allocates all that <see cref="Consume"/> will need.</summary>
    void Reserve()
    {
    }

    void Consume(ReadOnlySpan<NoteEvent> events);

    /// <summary>Called once, after the last event, to write whatever was held back.</summary>
    void Finish();
}
