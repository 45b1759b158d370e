using System.Runtime.InteropServices;
using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>Fills a host's output buffer with an LV2_Atom_Sequence of MIDI events, as laid out in lv2/atom/atom.h.</summary>
internal ref struct AtomSequence
{
    private const int AtomHeaderBytes = 8;
    private const int EmptyBytes = 16;
    private const int EventBytes = 24;

    private readonly Span<byte> buffer;
    private readonly Lv2Uris types;
    private int usedBytes = EmptyBytes;

    public AtomSequence(Span<byte> buffer, Lv2Uris types)
    {
        this.buffer = buffer;
        this.types = types;
        if (buffer.Length >= EmptyBytes)
        {
            // A time unit of 0 means frames.
            MemoryMarshal.Write(buffer, new Header(EmptyBytes - AtomHeaderBytes, types.Sequence, Unit: 0, Padding: 0));
        }
    }

    public bool TryAppend(int frame, MidiMessage message)
    {
        if (usedBytes + EventBytes > buffer.Length)
        {
            return false;
        }

        MemoryMarshal.Write(buffer[usedBytes..], new Event(frame, message.Length, types.MidiEvent, message));
        usedBytes += EventBytes;
        MemoryMarshal.Write(buffer, usedBytes - AtomHeaderBytes);
        return true;
    }

    private readonly record struct Header(int Size, uint Type, uint Unit, uint Padding);

    private readonly record struct Event(long Frame, int Size, uint Type, MidiMessage Message);
}
