using System.Runtime.InteropServices;

namespace RealtimePitch.Dsp;

/// <summary>Reads the little-endian tables that <c>training/</c> writes and the build embeds.</summary>
internal static class ModelFile
{
    public static BinaryReader Open(string name) =>
        new(typeof(ModelFile).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded"));

    /// <summary>A count, then that many values.</summary>
    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
