using System.Numerics;
using static RealtimePitch.Dsp.Simd.Lanes;

namespace RealtimePitch.Dsp.Simd;

/// <summary>Loops over whole buffers. The first span sets the length, a multiple of <see cref="Widest"/>.</summary>
internal static class Kernels
{
    public static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        b = b[..a.Length];
        Vector<float> even = default, odd = default;
        int i = 0;
        for (; i + Count < a.Length; i += 2 * Count)
        {
            even = MultiplyAdd(Load(a, i), Load(b, i), even);
            odd = MultiplyAdd(Load(a, i + Count), Load(b, i + Count), odd);
        }

        if (i < a.Length)
        {
            even = MultiplyAdd(Load(a, i), Load(b, i), even);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>sum += weight · addend.</summary>
    public static void AddScaled(Span<float> sum, float weight, ReadOnlySpan<float> addend)
    {
        addend = addend[..sum.Length];
        var weights = new Vector<float>(weight);
        for (int i = 0; i < sum.Length; i += Count)
        {
            Store(sum, i, MultiplyAdd(weights, Load(addend, i), Load(sum, i)));
        }
    }

    public static void Scale(Span<float> values, float factor)
    {
        for (int i = 0; i < values.Length; i += Count)
        {
            Store(values, i, Load(values, i) * factor);
        }
    }

    public static void Divide(Span<float> quotient, ReadOnlySpan<float> dividend, ReadOnlySpan<float> divisor)
    {
        dividend = dividend[..quotient.Length];
        divisor = divisor[..quotient.Length];
        for (int i = 0; i < quotient.Length; i += Count)
        {
            Store(quotient, i, Load(dividend, i) / Load(divisor, i));
        }
    }

    public static float Sum(ReadOnlySpan<float> values)
    {
        Vector<float> sum = default;
        for (int i = 0; i < values.Length; i += Count)
        {
            sum += Load(values, i);
        }

        return Vector.Sum(sum);
    }

    public static float Maximum(ReadOnlySpan<float> values)
    {
        var most = new Vector<float>(float.MinValue);
        for (int i = 0; i < values.Length; i += Count)
        {
            most = Vector.MaxNative(most, Load(values, i));
        }

        float result = most[0];
        for (int lane = 1; lane < Count; lane++)
        {
            result = Math.Max(result, most[lane]);
        }

        return result;
    }

    /// <summary>Copies any count of samples: NaN and infinity as silence, the rest held within ±<paramref name="limit"/>.</summary>
    public static void CopyFinite(ReadOnlySpan<float> source, Span<float> destination, float limit)
    {
        destination = destination[..source.Length];
        int i = 0;
        for (; i + Count <= source.Length; i += Count)
        {
            var samples = Load(source, i);
            Store(destination, i, Vector.ConditionalSelect(Vector.IsFinite(samples), Clamp(samples, -limit, limit), default));
        }

        for (; i < source.Length; i++)
        {
            destination[i] = float.IsFinite(source[i]) ? Math.Clamp(source[i], -limit, limit) : 0;
        }
    }
}
