using RealtimePitch.Dsp.Blind;
using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Streams;

/// <summary>Streams for the blind detector, which tells its voices apart itself: each voice is a player.</summary>
internal sealed class BlindVoices(NoteWindow window, Ensemble ensemble)
{
    /// <summary>A voice that has stood this long on another's note has joined it.</summary>
    private const int UnisonHops = 10;
    private const int LongestLookBackHops = 2 * Unisons.WaitHops;

    /// <summary>The voice nearest to a new note; of two on its key, the later to arrive.</summary>
    public Player Choose(ReadOnlySpan<VoicePlace> places, float pitch)
    {
        var (best, leastCost) = (0, float.MaxValue);
        for (int voice = 0; voice < places.Length; voice++)
        {
            float cost = Math.Abs(Grid.LowestKey + places[voice].KeyIndex - pitch)
                - (places[voice].Hops > 0 ? 0.5f / places[voice].Hops : 0);
            (best, leastCost) = cost < leastCost ? (voice, cost) : (best, leastCost);
        }

        return ensemble.Players[best];
    }

    public Unison? FindUnison(ReadOnlySpan<VoicePlace> places, double nowSeconds)
    {
        for (int voice = 0; voice < places.Length; voice++)
        {
            var (key, hops) = places[voice];
            if (hops >= UnisonHops && OthersNoteOn(key, ensemble.Players[voice]) is { } shared
                && places[shared.SentStream - 1].KeyIndex == key)
            {
                return new(shared, ensemble.Players[voice], nowSeconds - Math.Min(hops, LongestLookBackHops) * Grid.HopSeconds);
            }
        }

        return null;
    }

    /// <summary>Null too if the player has a note of their own, or there are as many notes as players.</summary>
    private StreamNote? OthersNoteOn(int keyIndex, Player player)
    {
        (StreamNote? found, int sounding) = (null, 0);
        foreach (var note in window.All)
        {
            if (note.Phase == NotePhase.Sounding)
            {
                if (note.Player == player || ++sounding == ensemble.Players.Length)
                {
                    return null;
                }

                found = note.Partner is null && Math.Abs(note.Pitch - Grid.LowestKey - keyIndex) < 1 ? note : found;
            }
        }

        return found;
    }
}
