using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Files.Editing;

/// <summary>
/// Carries out hindsight's verdicts. A mistake is joined to the note that it continues, or else dropped.
/// Any other note, sent or not, splits the one on its pitch that it falls in.
/// </summary>
/// <param name="finish">Gets every draft in the order of their onsets, with whether it is a note of its own.</param>
internal sealed class NoteEditor(Action<Draft, bool> finish)
{
    /// <summary>Past this many drafts, the oldest is finished although it still sounds.</summary>
    private const int MaxDrafts = 1024;
    private const double JoinGapSeconds = 0.12;
    private const float SameSemitones = 0.6f;

    /// <summary>A fragment that takes over from a note may begin this far from it, as in a bend.</summary>
    private const float MovingSemitones = 1.3f;

    /// <summary>Hindsight judges a note by its beginning. One that sounds for this long is there, whatever its beginning.</summary>
    private const double SurelyHeardSeconds = 1.2;

    /// <summary>A sung note no longer than this, which leads straight to a near one of twice its length, is its scoop.</summary>
    private const double ScoopSeconds = 0.17;
    private const float ScoopSemitones = 2.5f;

    /// <summary>A note that was not sent, and is this near to one of its pitch that was, is the same attack.</summary>
    private const double SameAttackSeconds = 0.066;
    private const double ShortestSeconds = 0.02;

    private readonly List<Draft> drafts = [];
    private readonly List<Draft> hosts = [];
    private readonly Stack<Draft> spare = [];
    private readonly FreePlayers players = new();

    public void Reserve()
    {
        drafts.EnsureCapacity(MaxDrafts + 1);
        hosts.EnsureCapacity(MaxDrafts);
        while (spare.Count < MaxDrafts + 2)
        {
            spare.Push(new());
        }
    }

    /// <summary>Takes settled notes in the order of their onsets.</summary>
    public void Add(NoteRecord record)
    {
        var draft = spare.Count > 0 ? spare.Pop() : new();
        draft.Begin(record.Hold());
        FinishUntil(draft.OnsetSeconds - JoinGapSeconds);
        NearestToJoin(draft)?.Join(draft);

        // Once a split has given it a player, it splits no other player's note.
        foreach (var host in HostsOf(draft))
        {
            if (StandsAlone(draft) && IsSplitBy(host, draft))
            {
                Split(host, draft);
            }
        }

        foreach (var earlier in drafts)
        {
            if (draft.Note.IsAlone && earlier.Note.Stream == draft.Note.Stream && StandsAlone(draft))
            {
                earlier.EndBy(Math.Max(draft.OnsetSeconds, earlier.OnsetSeconds + ShortestSeconds));
            }
        }

        drafts.Add(draft);
    }

    public void Finish() => FinishUntil(double.PositiveInfinity);

    private static bool StandsAlone(Draft draft) =>
        !draft.IsJoined && (!draft.Note.IsMistake || draft.EndSeconds - draft.OnsetSeconds >= SurelyHeardSeconds);

    private static void Split(Draft host, Draft repeat)
    {
        bool isSameAttack = StandsAlone(host) && repeat.OnsetSeconds - host.OnsetSeconds < SameAttackSeconds;
        if (isSameAttack && !repeat.Source.WasSent)
        {
            host.Join(repeat);
        }
        else if (isSameAttack && !host.Source.WasSent)
        {
            repeat.Join(host);
        }
        else
        {
            host.SplitFor(repeat);
        }
    }

    private static bool IsContinuedBy(Draft earlier, Draft fragment) =>
        StandsAlone(earlier) && fragment.OnsetSeconds - earlier.EndSeconds is var gapSeconds and <= JoinGapSeconds
        && earlier.SemitonesTo(fragment) < (gapSeconds > -JoinGapSeconds ? MovingSemitones : SameSemitones);

    private static bool IsScoopTo(Draft earlier, Draft goal) =>
        StandsAlone(earlier) && earlier.Note.Stream == goal.Note.Stream && goal.OnsetSeconds - earlier.EndSeconds < ShortestSeconds
        && goal.OnsetSeconds - earlier.OnsetSeconds is var seconds and < ScoopSeconds
        && Math.Max(goal.EndSeconds, earlier.EndSeconds) - goal.OnsetSeconds > 2 * seconds
        && (goal.Note.Pitch - earlier.Note.Pitch is > -SameSemitones and < ScoopSemitones);

    private static bool IsSplitBy(Draft earlier, Draft repeat) =>
        (repeat.Source.WasSent ? StandsAlone(earlier) : !earlier.IsJoined)
        && Math.Max(earlier.EndSeconds, earlier.OnsetSeconds + SameAttackSeconds) > repeat.OnsetSeconds
        && earlier.SemitonesTo(repeat) < SameSemitones
        && (repeat.Note.Stream == 0 || repeat.Note.Stream == earlier.Note.Stream);

    private Draft? NearestToJoin(Draft later)
    {
        (Draft? Draft, float Semitones) nearest = (null, float.PositiveInfinity);
        foreach (var earlier in drafts)
        {
            if (later.Note.IsMistake ? IsContinuedBy(earlier, later) : later.IsSung && IsScoopTo(earlier, later))
            {
                float semitones = earlier.SemitonesTo(later) + (earlier.Note.Stream == later.Note.Stream ? 0 : 1);
                nearest = semitones < nearest.Semitones ? (earlier, semitones) : nearest;
            }
        }

        return nearest.Draft;
    }

    /// <summary>The drafts that it would split, the one that ends last first.</summary>
    private List<Draft> HostsOf(Draft repeat)
    {
        hosts.Clear();
        foreach (var earlier in drafts)
        {
            if (IsSplitBy(earlier, repeat))
            {
                int place = hosts.Count;
                while (place > 0 && hosts[place - 1].EndSeconds < earlier.EndSeconds)
                {
                    place--;
                }

                hosts.Insert(place, earlier);
            }
        }

        return hosts;
    }

    private void FinishUntil(double seconds)
    {
        while (drafts.Count > MaxDrafts || (drafts.Count > 0 && drafts[0].EndSeconds < seconds))
        {
            var draft = drafts[0];
            drafts.RemoveAt(0);
            bool isKept = StandsAlone(draft) && draft.EndSeconds - draft.OnsetSeconds >= ShortestSeconds / 2;
            if (isKept)
            {
                draft.Note = draft.Note.Stream > 0 ? draft.Note : WithPlayer(draft.Note);
                players.Finish(draft.Note);
            }

            finish(draft, isKept);
            draft.Source.Release();
            spare.Push(draft);
        }
    }

    private NoteEvent WithPlayer(in NoteEvent added)
    {
        players.Begin(added);
        foreach (var draft in drafts)
        {
            if (StandsAlone(draft))
            {
                players.Weigh(draft.Note);
            }
        }

        return players.Assign();
    }
}
