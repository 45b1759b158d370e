namespace RealtimePitch.Rehearsal.Judging;

/// <summary>Each is NaN where there are no values.</summary>
internal static class Averages
{
    public static double Mean(this IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();

    public static double Median(this IEnumerable<double> values) => values.Select(value => (value, 1.0)).Median();

    public static double Mean<T>(this IEnumerable<T> items, Func<T, double> value, Func<T, double> weight) =>
        items.Sum(item => weight(item) * value(item)) / items.Sum(weight);

    /// <summary>The value with half of the weight on either side.</summary>
    public static double Median(this IEnumerable<(double Value, double Weight)> values)
    {
        (double Value, double Weight)[] sorted = [.. values.Order()];
        double half = sorted.Sum(each => each.Weight) / 2, below = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            if ((below += sorted[i].Weight) >= half)
            {
                return below == half ? (sorted[i].Value + sorted[i + 1].Value) / 2 : sorted[i].Value;
            }
        }

        return double.NaN;
    }

    /// <summary>The standard deviation.</summary>
    public static double Spread(this IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Mean();
        return Math.Sqrt(all.Select(value => (value - mean) * (value - mean)).Mean());
    }
}
