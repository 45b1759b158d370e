using RealtimePitch.Live.Rig;
using RealtimePitch.Testing;

namespace RealtimePitch.Live;

/// <summary>From each note's first sample entering JACK's graph to its note-on leaving it.</summary>
internal static class Lags
{
    private const double LongestSeconds = 0.4;

    /// <summary>In milliseconds, for the notes that came out with the right key.</summary>
    public static List<double> Measure(IEnumerable<Tone> played, List<Received> noteOns) =>
    [
        .. from tone in played
           let match = noteOns.Find(sent => sent.Data1 == tone.Pitch && sent.Seconds - tone.StartSeconds is >= 0 and < LongestSeconds)
           where match is not null
           select 1000 * (match.Seconds - tone.StartSeconds),
    ];

    public static double Percentile(this List<double> values, double fraction) =>
        values.Count == 0 ? double.NaN : values.Order().ElementAt((int)Math.Ceiling(fraction * values.Count) - 1);
}
