using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>Which channel a player gets. Channels count from 1.</summary>
internal static class MidiChannels
{
    public const int Count = 16;
    public const int MpeManager = 1;

    private const int Drums = 10;

    public static int ForStream(int stream) => CountedFrom(1, stream);

    /// <summary>
    /// The channel in a place from 1 to 15. After 16 comes 1, and General MIDI's drums are skipped unless they come first.
    /// </summary>
    public static int CountedFrom(int firstChannel, int place)
    {
        int steps = Math.Clamp(place, 1, EngineOptions.MaxStreams) - 1, stepsToDrums = (Drums - firstChannel + Count) % Count;
        return (firstChannel - 1 + steps + (stepsToDrums > 0 && steps >= stepsToDrums ? 1 : 0)) % Count + 1;
    }
}
