using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Streams;

/// <summary>Says who plays each of the tracker's notes. With one instrument named, it is that one; every note is on stream 1.</summary>
internal sealed class StreamStage
{
    public const int MostEventsPerHop = NoteTracker.MostEventsPerHop;

    private string? instrument;

    public void Configure(in EngineOptions options) => instrument = options.Instruments.Count == 1 ? options.Instruments[0] : null;

    public void Assign(ReadOnlySpan<NoteEvent> tracked, EventBuffer output)
    {
        foreach (ref readonly var noteEvent in tracked)
        {
            output.Add(noteEvent with { Instrument = instrument });
        }
    }
}
