using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Fused;

/// <summary>The places in the <see cref="FeatureMap"/> that one layer reads, resolved for every key.</summary>
internal sealed class TapSet
{
    private readonly ushort[] addresses;
    private readonly int lastAddress;

    /// <param name="pairs">A plane and a distance for each tap.</param>
    public TapSet(ReadOnlySpan<int> pairs)
    {
        Count = pairs.Length / 2;
        addresses = new ushort[Grid.Keys * Count];
        for (int tap = 0; tap < Count; tap++)
        {
            var (start, stride) = FeatureMap.Locate((Plane)pairs[2 * tap], pairs[2 * tap + 1]);
            for (int key = 0; key < Grid.Keys; key++)
            {
                addresses[key * Count + tap] = checked((ushort)(start + key * stride));
            }
        }

        lastAddress = addresses.Max();
    }

    public int Count { get; }

    public void Read(FeatureMap features, int keyIndex, Span<float> row) =>
        Kernels.Gather(features.Values.AsSpan(0, lastAddress + 1), addresses.AsSpan(keyIndex * Count, Count), row);
}
