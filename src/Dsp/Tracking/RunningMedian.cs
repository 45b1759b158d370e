namespace RealtimePitch.Dsp.Tracking;

/// <summary>The median of a sequence of any length in fixed memory: when full, it keeps every other value from then on.</summary>
internal sealed class RunningMedian
{
    private const int Capacity = 64;

    private readonly float[] kept = new float[Capacity];
    private int count;
    private long seen;
    private long stride = 1;

    public void Clear() => (count, seen, stride) = (0, 0, 1);

    public void Add(float value)
    {
        if (seen++ % stride != 0)
        {
            return;
        }

        kept[count++] = value;
        if (count == Capacity)
        {
            (count, stride) = (Capacity / 2, 2 * stride);
            for (int i = 0; i < count; i++)
            {
                kept[i] = kept[2 * i];
            }
        }
    }

    /// <summary>Forgets about that many of the latest values, but never the first.</summary>
    public void DropLast(int values) => count = Math.Max(1, count - (int)(values / stride));

    /// <summary>At least one value must have been added.</summary>
    public float Median()
    {
        // An insertion sort, because the framework's sort allocates a helper on first use.
        Span<float> sorted = stackalloc float[count];
        for (int i = 0; i < count; i++)
        {
            int at = i;
            for (; at > 0 && sorted[at - 1] > kept[i]; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = kept[i];
        }

        return sorted[count / 2];
    }
}
