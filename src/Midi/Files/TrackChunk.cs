using System.Buffers.Binary;
using NAudio.Midi;

namespace RealtimePitch.Midi.Files;

/// <summary>
/// The bytes of one track. A file holds its tracks one after another, so each must wait for the end of the music;
/// a long one waits in a temporary file, which keeps memory flat.
/// </summary>
internal sealed class TrackChunk : IDisposable
{
    private const int MaxBytesInMemory = 256 * 1024;
    private const int MaxDeltaTicks = 0x0FFF_FFFF;

    private BinaryWriter body = new(new MemoryStream());
    private long tick;

    /// <summary>The time of the last event.</summary>
    public long Tick => tick;

    public void Append(MidiEvent midiEvent)
    {
        while (midiEvent.AbsoluteTime - tick > MaxDeltaTicks)
        {
            new RawMetaEvent(MetaEventType.TextEvent, tick + MaxDeltaTicks, []).Export(ref tick, body);
        }

        midiEvent.Export(ref tick, body);
        if (body.BaseStream is MemoryStream { Length: > MaxBytesInMemory } memory)
        {
            string path = Path.Combine(Path.GetTempPath(), $"rtpitch-{Path.GetRandomFileName()}");
            body = new(
                new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose));
            memory.WriteTo(body.BaseStream);
        }
    }

    /// <summary>Ends the track and writes it, with <paramref name="opening"/> at time zero before the appended events.</summary>
    public void WriteTo(Stream destination, params MidiEvent[] opening)
    {
        Append(new MetaEvent(MetaEventType.EndTrack, 0, tick));
        using var head = new BinaryWriter(new MemoryStream());
        long start = 0;
        foreach (var midiEvent in opening)
        {
            midiEvent.Export(ref start, head);
        }

        byte[] header = [.. "MTrk"u8, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32BigEndian(header.AsSpan(4), (uint)(head.BaseStream.Length + body.BaseStream.Length));
        destination.Write(header);
        head.BaseStream.Position = body.BaseStream.Position = 0;
        head.BaseStream.CopyTo(destination);
        body.BaseStream.CopyTo(destination);
    }

    public void Dispose()
    {
        try
        {
            body.Dispose();
        }
        catch (IOException)
        {
            // A temporary file on a full disk cannot flush; whoever wrote to it has had the same error.
        }
    }
}
