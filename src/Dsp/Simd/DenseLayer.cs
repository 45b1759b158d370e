using System.Numerics;
using System.Runtime.CompilerServices;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Simd;

/// <summary>
/// y = max(floor, y + W·x) for many rows at once, in 16-bit integers: twice the multiplications for each instruction, and the same
/// sums on every processor. The weights lie in panels two vectors wide, each lane a pair of inputs, which four rows share in registers.
/// </summary>
internal sealed class DenseLayer
{
    /// <summary>Row buffers hold a multiple of this many rows.</summary>
    public const int RowTile = 4;

    private const float LargestInput = 16_383;

    private readonly ArraySegment<int> panels;
    private readonly float[] outputScales;
    private readonly float inputScale;
    private readonly int pairs;

    /// <param name="weights">[output][input].</param>
    /// <param name="inputs">The length of x.</param>
    /// <param name="inputLimit">Inputs are held within ± this.</param>
    public DenseLayer(ReadOnlySpan<float> weights, int inputs, float inputLimit)
    {
        (Inputs, pairs, inputScale) = (inputs, (inputs + 1) / 2, LargestInput / inputLimit);
        int outputs = weights.Length / inputs, width = 2 * Count;
        Outputs = (outputs + 2 * Widest - 1) / (2 * Widest) * (2 * Widest);
        (panels, outputScales) = (Aligned<int>(pairs * Outputs), new float[Outputs]);
        for (int output = 0; output < outputs; output++)
        {
            var row = weights.Slice(output * inputs, inputs);
            float scale = ScaleFor(row);
            outputScales[output] = 1 / (scale * inputScale);
            var lanes = panels.AsSpan(output / width * pairs * width + output % width);
            for (int input = 0; input < inputs; input++)
            {
                int weight = float.ConvertToIntegerNative<int>(MathF.Round(row[input] * scale));
                lanes[(input >> 1) * width] |= (ushort)weight << (16 * (input & 1));
            }
        }
    }

    public int Inputs { get; }

    /// <summary>The length of y, rounded up to whole panels.</summary>
    public int Outputs { get; }

    /// <summary>The floats to allow for that many rows of x: whole tiles, and whole vectors to read.</summary>
    public int InputRoom(int rows) => (rows + RowTile) * Inputs + 2 * Widest;

    /// <summary>Each row of y holds its bias beforehand. A floor of 0 is a ReLU.</summary>
    [SkipLocalsInit]
    public unsafe void Apply(ReadOnlySpan<float> x, int xStride, Span<float> y, int yStride, int rows, float floor = float.MinValue)
    {
        int stride = RoundUp(pairs);
        int* tile = stackalloc int[RowTile * stride];
        fixed (int* weights = panels.AsSpan())
        {
            for (int first = 0; first < rows; first += RowTile)
            {
                int count = rows - first > RowTile / 2 ? RowTile : RowTile / 2;
                for (int row = 0; row < count; row++)
                {
                    Quantise(x.Slice((first + row) * xStride, 2 * stride), tile + row * stride);
                }

                var results = y.Slice(first * yStride, (count - 1) * yStride + Outputs);
                for (int output = 0; output < Outputs; output += 2 * Count)
                {
                    var scales = outputScales.AsSpan(output);
                    if (count == RowTile)
                    {
                        ApplyTile(weights + output * pairs, tile, stride, results[output..], yStride, scales, floor);
                    }
                    else
                    {
                        ApplyHalfTile(weights + output * pairs, tile, stride, results[output..], yStride, scales, floor);
                    }
                }
            }
        }
    }

    /// <summary>As large as lets no weight, and no sum for any input, overflow.</summary>
    private static float ScaleFor(ReadOnlySpan<float> row)
    {
        float largest = 1e-20f, sum = 1e-20f;
        foreach (float weight in row)
        {
            (largest, sum) = (float.MaxNative(largest, Math.Abs(weight)), sum + Math.Abs(weight));
        }

        return Math.Min(short.MaxValue / largest, (int.MaxValue / LargestInput - row.Length) / sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(Vector<int> left, Vector<int> right, Span<float> y, int at, ReadOnlySpan<float> scales, float floor)
    {
        Store(y, at, Max(Vector.ConvertToSingle(left) * Load(scales, 0) + Load(y, at), floor));
        Store(y, at + Count, Max(Vector.ConvertToSingle(right) * Load(scales, Count) + Load(y, at + Count), floor));
    }

    private unsafe void Quantise(ReadOnlySpan<float> x, int* pairsOut)
    {
        var scale = new Vector<float>(inputScale);
        for (int i = 0; i < x.Length; i += 2 * Count)
        {
            var low = Vector.ConvertToInt32Native(Vector.Round(Clamp(Load(x, i) * scale, -LargestInput, LargestInput)));
            var high = Vector.ConvertToInt32Native(Vector.Round(Clamp(Load(x, i + Count) * scale, -LargestInput, LargestInput)));
            Vector.Narrow(low, high).Store((short*)pairsOut + i);
        }
    }

    private unsafe void ApplyTile(int* weights, int* row0, int stride, Span<float> y, int yStride, ReadOnlySpan<float> scales, float floor)
    {
        Vector<int> a0 = default, b0 = default, a1 = default, b1 = default, a2 = default, b2 = default, a3 = default, b3 = default;
        int* row1 = row0 + stride, row2 = row1 + stride, row3 = row2 + stride;
        for (nint pair = 0, end = pairs; pair < end; pair++, weights += 2 * Count)
        {
            Vector<int> left = Vector.Load(weights), right = Vector.Load(weights + Count), value = new(row0[pair]);
            a0 += MultiplyPairs(value, left);
            b0 += MultiplyPairs(value, right);
            value = new(row1[pair]);
            a1 += MultiplyPairs(value, left);
            b1 += MultiplyPairs(value, right);
            value = new(row2[pair]);
            a2 += MultiplyPairs(value, left);
            b2 += MultiplyPairs(value, right);
            value = new(row3[pair]);
            a3 += MultiplyPairs(value, left);
            b3 += MultiplyPairs(value, right);
        }

        Finish(a0, b0, y, 0, scales, floor);
        Finish(a1, b1, y, yStride, scales, floor);
        Finish(a2, b2, y, 2 * yStride, scales, floor);
        Finish(a3, b3, y, 3 * yStride, scales, floor);
    }

    private unsafe void ApplyHalfTile(
        int* weights, int* row0, int stride, Span<float> y, int yStride, ReadOnlySpan<float> scales, float floor)
    {
        Vector<int> a0 = default, b0 = default, a1 = default, b1 = default;
        int* row1 = row0 + stride;
        for (nint pair = 0, end = pairs; pair < end; pair++, weights += 2 * Count)
        {
            Vector<int> left = Vector.Load(weights), right = Vector.Load(weights + Count), upper = new(row0[pair]), lower = new(row1[pair]);
            a0 += MultiplyPairs(upper, left);
            b0 += MultiplyPairs(upper, right);
            a1 += MultiplyPairs(lower, left);
            b1 += MultiplyPairs(lower, right);
        }

        Finish(a0, b0, y, 0, scales, floor);
        Finish(a1, b1, y, yStride, scales, floor);
    }
}
