using RealtimePitch.Dsp;

namespace RealtimePitch.Testing;

/// <summary>A note as an engine would report it: sent 40 ms late, and settled <c>SettlingSeconds</c> after its end.</summary>
internal sealed record PlayedNote(int Key, double Onset, double Offset, int Stream = 1)
{
    public int? SettledStream { get; init; }

    public double? SettledOnset { get; init; }

    public double? SettledOffset { get; init; }

    public double SettlingSeconds { get; init; } = 1;

    public string? Instrument { get; init; }

    public double Cents { get; init; }
}

/// <summary>Event sequences for testing consumers without an engine.</summary>
internal static class Performance
{
    private const double LagSeconds = 0.04;

    public static NoteEvent[] Events(params IEnumerable<PlayedNote> notes) =>
        [.. notes.SelectMany((note, index) => EventsOf(note, index + 1)).OrderBy(report => report.SentSeconds)];

    public static IEnumerable<NoteEvent> EventsOf(PlayedNote note, long id)
    {
        double pitch = note.Key + note.Cents / 100;
        var on = new NoteEvent
        {
            NoteId = id,
            Key = note.Key,
            Velocity = 90,
            Stream = note.Stream,
            Instrument = note.Instrument,
            Pitch = (float)pitch,
            FrequencyHz = (float)Synth.Hz(pitch),
            LevelDb = -20,
            TimeSeconds = note.Onset,
            SentSeconds = note.Onset + LagSeconds,
        };
        yield return on;
        for (double hop = Math.Ceiling(note.Onset / PitchEngine.HopSeconds); hop * PitchEngine.HopSeconds < note.Offset; hop++)
        {
            double seconds = hop * PitchEngine.HopSeconds;
            var kind = seconds < on.SentSeconds ? NoteEventKind.PastPitch : NoteEventKind.Pitch;
            yield return on with { Kind = kind, TimeSeconds = seconds, SentSeconds = Math.Max(seconds, on.SentSeconds) };
        }

        yield return on with { Kind = NoteEventKind.Off, TimeSeconds = note.Offset, SentSeconds = note.Offset + LagSeconds };
        yield return on with
        {
            Kind =
                NoteEventKind.Settled,
            Stream = note.SettledStream ?? note.Stream,
            TimeSeconds = note.SettledOnset ?? note.Onset,
            EndSeconds = note.SettledOffset ?? note.Offset,
            SentSeconds = note.Offset + LagSeconds + note.SettlingSeconds,
        };
    }
}
