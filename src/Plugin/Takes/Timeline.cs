namespace RealtimePitch.Plugin.Takes;

/// <summary>The host's tempo and metre at a block's start.</summary>
/// <param name="BeatsPerMinute">In quarter notes.</param>
/// <param name="Beats">The time signature's upper number.</param>
/// <param name="Unit">Its lower number.</param>
/// <param name="QuartersIntoBar">NaN unless the transport is rolling.</param>
internal readonly record struct Transport(double BeatsPerMinute, int Beats, int Unit, double QuartersIntoBar)
{
    public static Transport Usual => new(120, 4, 4, double.NaN);

    public double BarQuarters => 4.0 * Beats / Unit;

    /// <summary>With the usual values for any that a MIDI file cannot hold.</summary>
    public Transport Sound() => this with
    {
        BeatsPerMinute = BeatsPerMinute is >= 4 and <= 1000 ? BeatsPerMinute : Usual.BeatsPerMinute,
        Beats = HasMetre ? Beats : Usual.Beats,
        Unit = HasMetre ? Unit : Usual.Unit,
    };

    private bool HasMetre => Beats is > 0 and < 256 && Unit <= 64 && int.IsPow2(Unit);
}

/// <summary>From this moment of the take on, its quarter notes pass at this tempo.</summary>
internal readonly record struct Anchor(double Seconds, double Quarters, double BarLineQuarters, Transport Transport)
{
    public double QuartersAt(double seconds) => Quarters + ((seconds - Seconds) * Transport.BeatsPerMinute / 60);

    /// <summary>The last bar line at or before a place.</summary>
    public double BarLineBefore(double quarters) =>
        BarLineQuarters + (Math.Floor((quarters - BarLineQuarters) / Transport.BarQuarters) * Transport.BarQuarters);
}

/// <summary>
/// Where the take's seconds fall among the host's bars. The take only goes forward: when the transport starts or jumps, it skips to
/// the same place in its own next bar, and while the transport stands it goes on at the host's tempo.
/// </summary>
internal sealed class Timeline : IDisposable
{
    private const double ToleranceQuarters = 0.002;

    /// <summary>A tempo that falls within a block leaves the take a little ahead, which is no jump.</summary>
    private const double MostStepBackQuarters = 0.1;

    private readonly History<Anchor> anchors = new(8192);
    private Anchor latest = new(0, 0, 0, Transport.Usual);

    public Timeline() => anchors.Add(latest);

    /// <summary>For the audio thread.</summary>
    public void Follow(double seconds, Transport host)
    {
        host = host.Sound();
        var before = latest.Transport;
        double quarters = latest.QuartersAt(seconds), barLine = latest.BarLineBefore(quarters), skip = 0;
        if (double.IsFinite(host.QuartersIntoBar))
        {
            skip = Math.IEEERemainder(host.QuartersIntoBar - (quarters - barLine), before.BarQuarters);
            skip += skip < -MostStepBackQuarters ? before.BarQuarters : 0;
            barLine = quarters + skip - host.QuartersIntoBar;
        }

        if (Math.Abs(skip) > ToleranceQuarters || Math.Abs((host.BeatsPerMinute / before.BeatsPerMinute) - 1) > 1e-3
            || (host.Beats, host.Unit) != (before.Beats, before.Unit))
        {
            anchors.Add(latest = new(seconds, quarters + skip, barLine, host));
        }
    }

    /// <summary>The anchor in force at a moment, or else the oldest that is kept. For any thread.</summary>
    public Anchor At(double seconds)
    {
        long low = anchors.First, high = anchors.Count - 1;
        while (low < high)
        {
            long middle = (low + high + 1) / 2;
            (low, high) = anchors.TryRead(middle, out var tried) && tried.Seconds > seconds ? (low, middle - 1) : (middle, high);
        }

        return anchors.TryRead(low, out var anchor) ? anchor : At(seconds);
    }

    public void Dispose() => anchors.Dispose();
}
