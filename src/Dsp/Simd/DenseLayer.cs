using System.Numerics;
using System.Runtime.InteropServices;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Simd;

/// <summary>
/// y = max(floor, y + W·x) for many rows at once. The weights lie in panels two vectors wide, so that a panel stays in the
/// first-level cache while four rows at a time pass over it in registers.
/// </summary>
internal sealed class DenseLayer
{
    /// <summary>Row buffers hold a multiple of this many rows.</summary>
    public const int RowTile = 4;

    private readonly ArraySegment<float> panels;

    /// <param name="weights">[output][input].</param>
    /// <param name="inputs">The length of x.</param>
    public DenseLayer(ReadOnlySpan<float> weights, int inputs)
    {
        Inputs = inputs;
        int outputs = weights.Length / inputs, width = 2 * Count;
        Outputs = (outputs + 2 * Widest - 1) / (2 * Widest) * (2 * Widest);
        panels = Aligned(inputs * Outputs);
        for (int output = 0; output < outputs; output++)
        {
            for (int input = 0; input < inputs; input++)
            {
                panels[(output / width * inputs + input) * width + output % width] = weights[output * inputs + input];
            }
        }
    }

    public int Inputs { get; }

    /// <summary>The length of y, rounded up to whole panels.</summary>
    public int Outputs { get; }

    /// <summary>Each row of y holds its bias beforehand. A floor of 0 is a ReLU.</summary>
    public void Apply(ReadOnlySpan<float> x, int xStride, Span<float> y, int yStride, int rows, float floor = float.MinValue)
    {
        if (rows == 0)
        {
            return;
        }

        int lastRow = (rows + RowTile - 1) / RowTile * RowTile - 1;
        x = x[..(lastRow * xStride + Inputs)];
        y = y[..(lastRow * yStride + Outputs)];
        for (int output = 0; output < Outputs; output += 2 * Count)
        {
            ref float panel = ref panels.AsSpan()[output * Inputs];
            int row = 0;
            for (; rows - row > RowTile / 2; row += RowTile)
            {
                ApplyTile(ref panel, x[(row * xStride)..], xStride, y[(row * yStride + output)..], yStride, floor);
            }

            if (row < rows)
            {
                ApplyHalfTile(ref panel, x[(row * xStride)..], xStride, y[(row * yStride + output)..], yStride, floor);
            }
        }
    }

    private unsafe void ApplyTile(ref float panel, ReadOnlySpan<float> x, int xStride, Span<float> y, int yStride, float floor)
    {
        Vector<float> a0 = Load(y, 0), b0 = Load(y, Count), a1 = Load(y, yStride), b1 = Load(y, yStride + Count);
        Vector<float> a2 = Load(y, 2 * yStride), b2 = Load(y, 2 * yStride + Count);
        Vector<float> a3 = Load(y, 3 * yStride), b3 = Load(y, 3 * yStride + Count);
        fixed (float* firstWeights = &panel, row0 = &MemoryMarshal.GetReference(x))
        {
            float* weights = firstWeights, row1 = row0 + xStride, row2 = row1 + xStride, row3 = row2 + xStride;
            for (nint input = 0, inputs = Inputs; input < inputs; input++, weights += 2 * Count)
            {
                Vector<float> left = Vector.Load(weights), right = Vector.Load(weights + Count), value = new(row0[input]);
                a0 = MultiplyAdd(value, left, a0);
                b0 = MultiplyAdd(value, right, b0);
                value = new(row1[input]);
                a1 = MultiplyAdd(value, left, a1);
                b1 = MultiplyAdd(value, right, b1);
                value = new(row2[input]);
                a2 = MultiplyAdd(value, left, a2);
                b2 = MultiplyAdd(value, right, b2);
                value = new(row3[input]);
                a3 = MultiplyAdd(value, left, a3);
                b3 = MultiplyAdd(value, right, b3);
            }
        }

        Store(y, 0, Max(a0, floor));
        Store(y, Count, Max(b0, floor));
        Store(y, yStride, Max(a1, floor));
        Store(y, yStride + Count, Max(b1, floor));
        Store(y, 2 * yStride, Max(a2, floor));
        Store(y, 2 * yStride + Count, Max(b2, floor));
        Store(y, 3 * yStride, Max(a3, floor));
        Store(y, 3 * yStride + Count, Max(b3, floor));
    }

    private unsafe void ApplyHalfTile(ref float panel, ReadOnlySpan<float> x, int xStride, Span<float> y, int yStride, float floor)
    {
        Vector<float> a0 = Load(y, 0), b0 = Load(y, Count), a1 = Load(y, yStride), b1 = Load(y, yStride + Count);
        fixed (float* firstWeights = &panel, row0 = &MemoryMarshal.GetReference(x))
        {
            float* weights = firstWeights, row1 = row0 + xStride;
            for (nint input = 0, inputs = Inputs; input < inputs; input++, weights += 2 * Count)
            {
                Vector<float> left = Vector.Load(weights), right = Vector.Load(weights + Count);
                Vector<float> upper = new(row0[input]), lower = new(row1[input]);
                a0 = MultiplyAdd(upper, left, a0);
                b0 = MultiplyAdd(upper, right, b0);
                a1 = MultiplyAdd(lower, left, a1);
                b1 = MultiplyAdd(lower, right, b1);
            }
        }

        Store(y, 0, Max(a0, floor));
        Store(y, Count, Max(b0, floor));
        Store(y, yStride, Max(a1, floor));
        Store(y, yStride + Count, Max(b1, floor));
    }
}
