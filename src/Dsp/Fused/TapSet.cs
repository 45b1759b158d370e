using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Fused;

/// <summary>The places in the <see cref="FeatureMap"/> that one layer reads, resolved for every key.</summary>
internal sealed class TapSet
{
    private readonly ushort[] addresses;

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
    }

    public int Count { get; }

    public void Read(FeatureMap features, int keyIndex, Span<float> row)
    {
        float[] values = features.Values;
        var own = addresses.AsSpan(keyIndex * Count, Count);
        row = row[..own.Length];
        for (int tap = 0; tap < own.Length; tap++)
        {
            row[tap] = values[own[tap]];
        }
    }
}
