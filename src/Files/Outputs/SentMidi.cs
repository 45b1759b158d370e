using System.Buffers.Binary;
using RealtimePitch.Dsp;
using RealtimePitch.Midi;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Outputs;

/// <summary>
/// Every message for the port, at the moment of the input at which it was decided: a Standard MIDI File of type 0.
/// One thread at a time may use it.
/// </summary>
public sealed class SentMidi : IDisposable
{
    // A tick is 0.1 ms at 120 beats a minute.
    private const int TicksPerQuarter = 5000, TicksPerSecond = 2 * TicksPerQuarter;
    private const int MaxDeltaTicks = 0x0FFF_FFFF;

    private readonly Spool track = new();
    private double nowSeconds, hopEndSeconds;
    private long writtenTick;
    private IOException? failure;

    internal SentMidi() => track.Writer.Write([0, 0xFF, 0x51, 3, 0x07, 0xA1, 0x20]);

    /// <summary>Moves the clock to an event's <see cref="NoteEvent.SentSeconds"/>, before its messages are added.</summary>
    public void Hear(double seconds) => nowSeconds = Math.Max(nowSeconds, seconds);

    /// <summary>Moves the clock to the end of the hop, also where it had no events, before that end's messages are added.</summary>
    public void EndHop() => hopEndSeconds = nowSeconds = Math.Max(nowSeconds, hopEndSeconds + PitchEngine.HopSeconds);

    /// <summary>Never throws; a failure is the file's, when that is written.</summary>
    public void Add(params ReadOnlySpan<MidiMessage> messages)
    {
        try
        {
            foreach (var message in failure is null ? messages : [])
            {
                Append(((ReadOnlySpan<byte>)[message.Status, message.Data1, message.Data2])[..message.Length]);
            }
        }
        catch (IOException error)
        {
            failure = error;
        }
    }

    public void Dispose() => track.Dispose();

    internal void Reserve() => track.Reserve();

    internal void WriteTo(Stream destination)
    {
        Append(failure is null ? [0xFF, 0x2F, 0] : throw failure);
        var body = track.Rewind();
        byte[] header = [.. "MThd\0\0\0\u0006\0\0\0\u0001"u8, TicksPerQuarter >> 8, TicksPerQuarter & 0xFF, .. "MTrk\0\0\0\0"u8];
        BinaryPrimitives.WriteUInt32BigEndian(header.AsSpan(^4), (uint)body.Length);
        destination.Write(header);
        body.CopyTo(destination);
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        var writer = track.Writer;
        long tick = (long)Math.Round(nowSeconds * TicksPerSecond);
        for (; tick - writtenTick > MaxDeltaTicks; writtenTick += MaxDeltaTicks)
        {
            // An empty text bridges a rest that is too long for one delta time.
            writer.Write([0xFF, 0xFF, 0xFF, 0x7F, 0xFF, 1, 0]);
        }

        int delta = (int)(tick - writtenTick);
        for (int shift = 21; shift > 0; shift -= 7)
        {
            if (delta >> shift > 0)
            {
                writer.Write((byte)(delta >> shift | 0x80));
            }
        }

        writer.Write((byte)(delta & 0x7F));
        writer.Write(bytes);
        writtenTick = tick;
    }
}
