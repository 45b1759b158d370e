using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

/// <summary>Finds the notes that may be false or another player's: a remark about the wrong player is worse than none.</summary>
internal static class Doubts
{
    /// <summary>Legato and the room excuse this much overlap between one player's notes.</summary>
    private const double ExcusedOverlapSeconds = 0.1;

    /// <summary>A player with more overlapping notes than this plays chords.</summary>
    private const double ChordShare = 0.4;
    private const float UnisonSemitones = 0.7f;

    /// <summary>A player who was heard this near to a note, and not during it, may be hidden in it or be its real player.</summary>
    private const double NearSeconds = 1.5;
    private const float NearSemitones = 5.5f;
    private const double HeardShare = 0.3;

    /// <summary>What such a note counts for in an average.</summary>
    private const float HidingTrust = 0.1f;

    /// <summary>Takes notes in the order of their onsets, and gives them with their <see cref="HeardNote.Trust"/>.</summary>
    public static HeardNote[] Weigh(IReadOnlyList<HeardNote> notes)
    {
        var company = new Company[notes.Count];
        for (int i = 0; i < notes.Count; i++)
        {
            for (int j = i + 1; j < notes.Count && notes[j].OnsetSeconds < notes[i].EndSeconds + NearSeconds; j++)
            {
                company[i].Meet(notes[i], notes[j]);
                company[j].Meet(notes[j], notes[i]);
            }
        }

        var playsChords = notes.Zip(company).GroupBy(each => each.First.Stream).ToDictionary(
            player => player.Key, player => player.Count(each => each.Second.OverlapsOwn) > ChordShare * player.Count());
        return [.. notes.Zip(company, (note, met) => note with
        {
            Trust = note.IsMistake || met.IsInUnison || (met.OverlapsOwn && !playsChords[note.Stream]) ? 0
                : !met.MissesSomeone ? 1
                : note.WasReassigned ? 0 : HidingTrust,
        })];
    }

    /// <summary>What goes on around one note. Sets of streams are bits.</summary>
    private struct Company
    {
        private int near;
        private int sounding;

        public bool OverlapsOwn { get; private set; }

        public bool IsInUnison { get; private set; }

        public readonly bool MissesSomeone => (near & ~sounding) != 0;

        public void Meet(in HeardNote note, in HeardNote other)
        {
            if (!other.IsMistake)
            {
                var (overlapSeconds, semitones) = (note.OverlapSeconds(other), Math.Abs(note.Pitch - other.Pitch));
                OverlapsOwn |= overlapSeconds > ExcusedOverlapSeconds && other.Stream == note.Stream;
                IsInUnison |= overlapSeconds > ExcusedOverlapSeconds && semitones < UnisonSemitones;
                near |= semitones < NearSemitones && other.Stream != note.Stream ? 1 << other.Stream : 0;
                sounding |= overlapSeconds > HeardShare * note.Seconds ? 1 << other.Stream : 0;
            }
        }
    }
}
