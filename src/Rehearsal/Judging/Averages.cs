namespace RealtimePitch.Rehearsal.Judging;

/// <summary>Each is NaN where there are no values.</summary>
internal static class Averages
{
    public static double Mean(this IEnumerable<double> values) => values.DefaultIfEmpty(double.NaN).Average();

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>The standard deviation.</summary>
    public static double Spread(this IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Mean();
        return Math.Sqrt(all.Select(value => (value - mean) * (value - mean)).Mean());
    }
}
