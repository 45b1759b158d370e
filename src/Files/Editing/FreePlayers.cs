using RealtimePitch.Dsp;

namespace RealtimePitch.Files.Editing;

/// <summary>Gives a note that hindsight added to the player who is free then, and who plays nearest to it before or after.</summary>
internal sealed class FreePlayers
{
    /// <summary>What it costs to be busy for the whole of the note.</summary>
    private const double BusySemitones = 24;

    /// <summary>Each stream's latest finished note.</summary>
    private readonly NoteEvent[] latest = new NoteEvent[EngineOptions.MaxStreams + 1];
    private readonly Player?[] players = new Player?[EngineOptions.MaxStreams + 1];
    private NoteEvent added;

    public void Finish(in NoteEvent note) => latest[Math.Min(note.Stream, EngineOptions.MaxStreams)] = note;

    /// <summary>Starts on a note; then <see cref="Weigh"/> the notes that follow it, and <see cref="Assign"/>.</summary>
    public void Begin(in NoteEvent note)
    {
        added = note;
        Array.Clear(players);
        foreach (ref readonly var finished in latest.AsSpan())
        {
            Weigh(finished);
        }
    }

    public void Weigh(in NoteEvent note)
    {
        if (note.Stream is > 0 and <= EngineOptions.MaxStreams)
        {
            var (instrument, semitones, busySeconds) = players[note.Stream] ?? new(note.Instrument, float.PositiveInfinity, 0);
            double sharedSeconds = Math.Min(note.EndSeconds, added.EndSeconds) - Math.Max(note.TimeSeconds, added.TimeSeconds);
            players[note.Stream] =
                new(instrument, Math.Min(semitones, Math.Abs(note.Pitch - added.Pitch)), busySeconds + Math.Max(0, sharedSeconds));
        }
    }

    public NoteEvent Assign()
    {
        (int Stream, double Cost) best = (1, double.PositiveInfinity);
        for (int stream = 1; stream < players.Length; stream++)
        {
            if (players[stream] is var (_, semitones, busySeconds))
            {
                double cost = semitones + BusySemitones * busySeconds / (added.EndSeconds - added.TimeSeconds);
                best = cost < best.Cost ? (stream, cost) : best;
            }
        }

        return added with { Stream = best.Stream, Instrument = players[best.Stream]?.Instrument };
    }

    private readonly record struct Player(string? Instrument, float NearestSemitones, double BusySeconds);
}
