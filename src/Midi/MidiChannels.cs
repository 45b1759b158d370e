using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>Which channel a player gets.</summary>
internal static class MidiChannels
{
    public const int Count = 16;

    public const int Drums = 10;

    /// <summary>The channel, counted from 1, of a stream from 1 to 15. General MIDI's drum channel is skipped.</summary>
    public static int ForStream(int stream)
    {
        stream = Math.Clamp(stream, 1, EngineOptions.MaxStreams);
        return stream < Drums ? stream : stream + 1;
    }
}
