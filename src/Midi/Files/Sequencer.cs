using RealtimePitch.Dsp;

namespace RealtimePitch.Midi.Files;

/// <summary>Gives each note a channel, and writes the messages of all tracks in time order. No channel ever holds one key twice.</summary>
internal sealed class Sequencer(bool isMpe, double ticksPerSecond)
{
    private readonly List<HeldKey> held = [];

    /// <summary>For each channel: when its latest note ends.</summary>
    private readonly long[] freeTicks = new long[MidiChannels.Count + 1];

    public void Add(in WrittenNote note, TrackChunk track)
    {
        long firstTick = Math.Max(track.Tick, isMpe ? StreamTrack.MpeFirstTick : 0);
        long onTick = Math.Max(Ticks(note.OnsetSeconds), firstTick), offTick = Math.Max(Ticks(note.EndSeconds), onTick + 1);
        WriteUntil(onTick);
        int key = Math.Clamp(note.Key, 0, 127), channel = isMpe ? FreestMemberChannel() : MidiChannels.ForStream(note.Stream);

        // The key is struck again, and kept down until both notes are over. Two notes on one tick are one.
        if (held.Find(other => other.Channel == channel && other.Key == key) is { } same)
        {
            offTick = Math.Max(offTick, same.OffTick);
            same.OffTick = same.OnTick >= onTick ? offTick : onTick;
            if (same.OnTick >= onTick)
            {
                return;
            }

            WriteUntil(onTick);
        }

        var struck = new HeldKey(track, channel, key, ticksPerSecond) { OffTick = offTick, Contour = isMpe ? note.Contour : default };
        if (isMpe)
        {
            TakeOver(channel, offTick);
        }

        struck.Strike(onTick, note.Velocity, !isMpe ? null : note.Contour.IsEmpty ? new(0, key, -36) : note.Contour.Span[0]);
        held.Add(struck);
    }

    public void WriteUntil(long tick)
    {
        while (Earliest() is { } next && next.NextTick <= tick)
        {
            if (!next.Step())
            {
                held.Remove(next);
            }
        }
    }

    private long Ticks(double seconds) => (long)Math.Round(seconds * ticksPerSecond);

    private HeldKey? Earliest()
    {
        HeldKey? earliest = null;
        foreach (var key in held)
        {
            earliest = earliest is null || key.NextTick < earliest.NextTick ? key : earliest;
        }

        return earliest;
    }

    /// <summary>The one that is silent for longest, so that a release tail is not bent; General MIDI's drum channel is left out.</summary>
    private int FreestMemberChannel() =>
        Enumerable.Range(2, EngineOptions.MaxStreams - 1).Select(MidiChannels.ForStream).MinBy(channel => freeTicks[channel]);

    /// <summary>With more notes than channels, the newest note on a channel bends it.</summary>
    private void TakeOver(int channel, long offTick)
    {
        foreach (var other in held)
        {
            other.Contour = other.Channel == channel ? default : other.Contour;
        }

        freeTicks[channel] = Math.Max(offTick, freeTicks[channel]);
    }
}
