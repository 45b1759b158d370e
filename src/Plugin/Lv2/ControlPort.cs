using System.Runtime.InteropServices;
using RealtimePitch.Midi;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>Reads the host's LV2_Atom_Sequence of MIDI and time:Position, up to any atom that overruns what holds it.</summary>
internal unsafe ref struct ControlPort(byte* sequence, Lv2Uris uris)
{
    private const int AtomHeaderBytes = 8;

    /// <summary>An event's time, a property's key and context, and the head of a sequence or an object are all this long.</summary>
    private const int PrefixBytes = 8;

    private ReadOnlySpan<byte> events = sequence is null || *(int*)sequence < PrefixBytes
        ? []
        : new(sequence + AtomHeaderBytes + PrefixBytes, *(int*)sequence - PrefixBytes);

    /// <summary>Applies the messages up to a frame, and returns the frame of the next; <see cref="int.MaxValue"/> if none.</summary>
    public int ApplyMidi(int frame, Controls controls)
    {
        for (var rest = events; TryTake(ref rest, out long time, out uint type, out var body); events = rest)
        {
            if (type == uris.MidiEvent && body is [var status, var data1, ..]
                && new MidiMessage(status, data1, body[^1]) is var message && message.Length == body.Length && Controls.Heeds(message))
            {
                if (time > frame && frame != int.MaxValue)
                {
                    return (int)Math.Min(time, int.MaxValue);
                }

                controls.Take(message);
            }
        }

        return int.MaxValue;
    }

    /// <summary>The block's last position, taken back to its start. Hosts send one only when something has changed.</summary>
    public readonly Transport? FindTransport(double sampleRateHz)
    {
        Transport? found = null;
        for (var rest = events; TryTake(ref rest, out long time, out uint type, out var body);)
        {
            if ((type == uris.Object || type == uris.Blank) && body.Length >= PrefixBytes
                && MemoryMarshal.Read<uint>(body[4..]) == uris.Position)
            {
                var properties = body[PrefixBytes..];
                double unit = Number(properties, uris.BeatUnit), quartersPerBeat = unit > 0 ? 4 / unit : 1;
                double tempo = Number(properties, uris.BeatsPerMinute) * quartersPerBeat;
                double quarters = (Number(properties, uris.BarBeat) * quartersPerBeat) - (time / sampleRateHz * tempo / 60);
                bool isRolling = Number(properties, uris.Speed) > 0;
                found = new(tempo, (int)Number(properties, uris.BeatsPerBar), (int)unit, isRolling ? quarters : double.NaN);
            }
        }

        return found;
    }

    /// <summary>Takes an event or a property off the front.</summary>
    private static bool TryTake(scoped ref ReadOnlySpan<byte> rest, out long prefix, out uint type, out ReadOnlySpan<byte> body)
    {
        const int HeadBytes = PrefixBytes + AtomHeaderBytes;
        bool isWhole = rest.Length >= HeadBytes && MemoryMarshal.Read<uint>(rest[PrefixBytes..]) <= rest.Length - HeadBytes;
        (prefix, int size, type) = isWhole ? MemoryMarshal.Read<Head>(rest) : default;
        body = isWhole ? rest.Slice(HeadBytes, size) : [];
        rest = rest[Math.Min(rest.Length, HeadBytes + ((size + 7) & ~7))..];
        return isWhole;
    }

    /// <summary>NaN if there is no such property.</summary>
    private readonly double Number(ReadOnlySpan<byte> properties, uint key)
    {
        while (TryTake(ref properties, out long keyAndContext, out uint type, out var value))
        {
            if ((uint)keyAndContext == key)
            {
                return value.Length switch
                {
                    4 => type == uris.Float ? MemoryMarshal.Read<float>(value) : (double)MemoryMarshal.Read<int>(value),
                    8 => type == uris.Double ? MemoryMarshal.Read<double>(value) : MemoryMarshal.Read<long>(value),
                    _ => double.NaN,
                };
            }
        }

        return double.NaN;
    }

    private readonly record struct Head(long Prefix, int Size, uint Type);
}
