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

    /// <summary>Takes notes in the order of their onsets.</summary>
    public static bool[] Among(IReadOnlyList<HeardNote> notes)
    {
        var (overlapsOwn, isInUnison) = (new bool[notes.Count], new bool[notes.Count]);
        for (int i = 0; i < notes.Count; i++)
        {
            for (int j = i + 1; j < notes.Count && notes[j].OnsetSeconds < notes[i].EndSeconds && !notes[i].IsMistake; j++)
            {
                if (!notes[j].IsMistake && notes[i].OverlapSeconds(notes[j]) > ExcusedOverlapSeconds)
                {
                    bool isOwn = notes[i].Stream == notes[j].Stream, isUnison = Math.Abs(notes[i].Pitch - notes[j].Pitch) < UnisonSemitones;
                    (overlapsOwn[i], overlapsOwn[j]) = (overlapsOwn[i] || isOwn, overlapsOwn[j] || isOwn);
                    (isInUnison[i], isInUnison[j]) = (isInUnison[i] || isUnison, isInUnison[j] || isUnison);
                }
            }
        }

        var playsChords = notes.Index().GroupBy(each => each.Item.Stream)
            .ToDictionary(player => player.Key, player => player.Count(each => overlapsOwn[each.Index]) > ChordShare * player.Count());
        return [.. notes.Select((note, i) =>
            note.IsMistake || note.WasReassigned || isInUnison[i] || (overlapsOwn[i] && !playsChords[note.Stream]))];
    }
}
