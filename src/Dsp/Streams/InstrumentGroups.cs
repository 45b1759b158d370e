namespace RealtimePitch.Dsp.Streams;

/// <summary>
/// With no voices and no line-up given, keeps a stream for each instrument that is heard. An instrument must win a good share of the
/// window's notes, and by a clear margin, to open a stream: a few notes of any piano sound like a guitar.
/// </summary>
internal sealed class InstrumentGroups(NoteWindow window, Ensemble ensemble)
{
    private const float MarginNats = 2;
    private const float OpeningNats = 4;
    private const float OpeningNatsPerNote = 0.12f;

    /// <summary>Beside a piano, a guitar or a harpsichord, what is left of the claim of another such instrument.</summary>
    private const float AlikeShare = 0.3f;
    private const float LeastTimbreDistance = 14;

    private readonly Tally leaving = new();
    private readonly Tally staying = new();
    private readonly float[] claims = new float[Tally.MostCandidates];

    public void Review()
    {
        float weight = 0;
        foreach (var note in window.All)
        {
            weight += note.Evidence.Weight;
        }

        float neededNats = OpeningNats + OpeningNatsPerNote * weight;
        foreach (var player in ensemble.Players)
        {
            player.Expected = player.IsPresent && player.Named != Player.Unknown ? player.Named : player.Expected;
            player.SeldomPlaysChords = player.Expected != Player.Unknown && !IsStruck(player.Expected);
        }

        if (!CloseOne(neededNats / 2))
        {
            OpenOne(neededNats);
        }
    }

    /// <summary>By how much a note favours one candidate over another, beyond the margin.</summary>
    private static float Claim(StreamNote note, int candidate, float rivalVotes) =>
        Math.Max(0, note.Evidence.Votes[candidate] - rivalVotes - MarginNats * note.Evidence.Weight);

    private void OpenOne(float neededNats)
    {
        Array.Clear(claims);
        foreach (var note in window.All)
        {
            float rivalVotes = Favourite(note, null)!.Suits(note.Evidence);
            for (int candidate = 0; candidate < ensemble.Candidates.Count; candidate++)
            {
                claims[candidate] += Claim(note, candidate, rivalVotes);
            }
        }

        int best = 0;
        for (int candidate = 0; candidate < ensemble.Candidates.Count; candidate++)
        {
            claims[candidate] *= IsLikeAPresentOne(candidate) ? AlikeShare : 1;
            best = claims[candidate] > claims[best] ? candidate : best;
        }

        foreach (var player in claims[best] > neededNats && SoundsApart(best) ? ensemble.Players : [])
        {
            if (!player.IsPresent)
            {
                (player.IsPresent, player.Expected, player.Named) = (true, best, best);
                foreach (var note in window.All)
                {
                    Ensemble.Move(note, Favourite(note, null) == player ? player : note.Player);
                }

                return;
            }
        }
    }

    /// <summary>Whether the notes that would leave differ in timbre from those that stay, as one unfamiliar instrument's do not.</summary>
    private bool SoundsApart(int candidate)
    {
        leaving.Clear();
        staying.Clear();
        foreach (var note in window.All)
        {
            (note.Evidence.Votes[candidate] > Favourite(note, null)!.Suits(note.Evidence) ? leaving : staying).Add(note.Evidence);
        }

        return leaving.TimbreDistance(staying) > LeastTimbreDistance;
    }

    private bool IsLikeAPresentOne(int candidate)
    {
        foreach (var player in ensemble.Players)
        {
            if (player.IsPresent && player.Expected != Player.Unknown && IsStruck(player.Expected) && IsStruck(candidate))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsStruck(int candidate) => ensemble.Candidates[candidate]?.Sound is not (SoundKind.Sustained or SoundKind.Voice);

    /// <summary>A stream that has settled notes stays, so that its player finds it again after a rest; unless it repeats another.</summary>
    private bool CloseOne(float neededNats)
    {
        for (int i = ensemble.Players.Length - 1; i >= 0; i--)
        {
            var player = ensemble.Players[i];
            if (player.IsPresent && player.Expected != Player.Unknown && !IsEstablished(player) && Worth(player) < neededNats)
            {
                foreach (var note in window.All)
                {
                    Ensemble.Move(note, note.Player == player ? Favourite(note, player)! : note.Player);
                }

                player.Past.Clear();
                (player.IsPresent, player.Expected, player.Named) = (false, Player.Unknown, Player.Unknown);
                return true;
            }
        }

        return false;
    }

    private bool IsEstablished(Player player)
    {
        foreach (var other in ensemble.Players[..(player.Stream - 1)])
        {
            if (other.IsPresent && other.Expected == player.Expected)
            {
                return false;
            }
        }

        return player.Past.Weight > 0;
    }

    private float Worth(Player player)
    {
        float nats = 0;
        foreach (var note in window.All)
        {
            if (Favourite(note, player) is not { } rival)
            {
                return float.MaxValue;
            }

            nats += Claim(note, player.Expected, rival.Suits(note.Evidence));
        }

        return window.Count == 0 ? float.MaxValue : nats;
    }

    /// <summary>The present player whose instrument a note suits best.</summary>
    private Player? Favourite(StreamNote note, Player? except)
    {
        Player? best = null;
        foreach (var player in ensemble.Players)
        {
            bool isBetter = player.IsPresent && player != except
                && (best is null || player.Suits(note.Evidence) > best.Suits(note.Evidence));
            best = isBetter ? player : best;
        }

        return best;
    }
}
