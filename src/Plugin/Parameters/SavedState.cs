using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace RealtimePitch.Plugin.Parameters;

/// <summary>A host's stream in one direction.</summary>
internal interface IHostStream
{
    /// <summary>Moves some of the bytes, and returns how many; 0 or less at the end or on a failure.</summary>
    long Transfer(Span<byte> bytes);
}

/// <summary>
/// The controls as a project keeps them, little-endian: "RTPI", the version (u32), a count (u32), that many pairs of an id (u32) and
/// a value (f64), and the CRC-32C of all that. Nothing here allocates.
/// </summary>
internal static class SavedState
{
    private const uint Version = 1;
    private const int HeaderBytes = 12;
    private const int EntryBytes = 12;
    private const int ChecksumBytes = 4;

    private static ReadOnlySpan<byte> Magic => "RTPI"u8;

    private static int MostBytes => HeaderBytes + (ParameterTable.All.Length * EntryBytes) + ChecksumBytes;

    public static bool TrySave<TStream>(ParameterValues values, TStream stream)
        where TStream : IHostStream
    {
        Span<byte> state = stackalloc byte[MostBytes];
        int end = HeaderBytes;
        foreach (var parameter in ParameterTable.Controls)
        {
            WriteUInt32LittleEndian(state[end..], (uint)parameter.Id);
            WriteDoubleLittleEndian(state[(end + 4)..], values[parameter.Id]);
            end += EntryBytes;
        }

        Magic.CopyTo(state);
        WriteUInt32LittleEndian(state[4..], Version);
        WriteInt32LittleEndian(state[8..], ParameterTable.Controls.Length);
        WriteUInt32LittleEndian(state[end..], Checksum(state[..end]));
        return TransferAll(stream, state[..(end + ChecksumBytes)]);
    }

    /// <summary>Changes nothing unless the whole state is sound. A control that it does not name gets its default.</summary>
    public static bool TryLoad<TStream>(ParameterValues values, TStream stream)
        where TStream : IHostStream
    {
        Span<byte> state = stackalloc byte[MostBytes];
        if (!TransferAll(stream, state[..HeaderBytes]) || !state.StartsWith(Magic) || ReadUInt32LittleEndian(state[4..]) != Version)
        {
            return false;
        }

        int end = HeaderBytes + (EntryBytes * (int)Math.Min(ReadUInt32LittleEndian(state[8..]), ParameterTable.All.Length));
        return TransferAll(stream, state[HeaderBytes..(end + ChecksumBytes)])
            && ReadUInt32LittleEndian(state[end..]) == Checksum(state[..end])
            && TryApply(state[HeaderBytes..end], values);
    }

    private static bool TryApply(ReadOnlySpan<byte> entries, ParameterValues values)
    {
        Span<double> loaded = stackalloc double[ParameterTable.All.Length];
        loaded.Fill(double.NaN);
        for (; !entries.IsEmpty; entries = entries[EntryBytes..])
        {
            double value = ReadDoubleLittleEndian(entries[4..]);
            if (ParameterTable.Find(ReadUInt32LittleEndian(entries)) is not { IsMeter: false } control || control.Nearest(value) != value)
            {
                return false;
            }

            loaded[control.Index] = value;
        }

        foreach (var parameter in ParameterTable.Controls)
        {
            values[parameter.Id] = loaded[parameter.Index];
        }

        return true;
    }

    private static bool TransferAll<TStream>(TStream stream, Span<byte> bytes)
        where TStream : IHostStream
    {
        while (!bytes.IsEmpty && stream.Transfer(bytes) is > 0 and var moved && moved <= bytes.Length)
        {
            bytes = bytes[(int)moved..];
        }

        return bytes.IsEmpty;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = BitOperations.Crc32C(crc, next);
        }

        return ~crc;
    }
}
