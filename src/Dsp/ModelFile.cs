using System.Runtime.InteropServices;

namespace RealtimePitch.Dsp;

/// <summary>
/// Reads the little-endian tables that <c>training/</c> writes and the build embeds. They follow a head of four words:
/// a mark, the format's version, the hash of the <see cref="ModelFeatures"/> that they were fitted on, and their own checksum.
/// </summary>
internal static class ModelFile
{
    private const uint Mark = 'R' | 'T' << 8 | 'P' << 16 | 'M' << 24;
    private const uint Version = 1;

    public static BinaryReader Open(string name) => Open(name, Embedded(name));

    /// <exception cref="InvalidDataException">It is of another version, or was fitted on other features.</exception>
    public static BinaryReader Open(string name, Stream file)
    {
        var reader = new BinaryReader(file);
        var (mark, version, features, _) = ReadHead(reader);
        string? fault = mark != Mark ? "is not a model file"
            : version != Version ? $"has version {version}, and this engine reads version {Version}"
            : features != ModelFeatures.HashFor(name) ? "was fitted on other features than this engine's; run the training again"
            : null;
        return fault is null ? reader : throw new InvalidDataException($"{name} {fault}");
    }

    public static Stream Embedded(string name) =>
        typeof(ModelFile).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded");

    /// <summary>It names the embedded tables, for a model that was fitted on what they give.</summary>
    public static uint ChecksumOf(string name)
    {
        using var reader = new BinaryReader(Embedded(name));
        return ReadHead(reader).Checksum;
    }

    /// <summary>A count, then that many values.</summary>
    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static (uint Mark, uint Version, uint Features, uint Checksum) ReadHead(BinaryReader reader) =>
        (reader.ReadUInt32(), reader.ReadUInt32(), reader.ReadUInt32(), reader.ReadUInt32());
}
