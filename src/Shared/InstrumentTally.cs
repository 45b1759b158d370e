namespace RealtimePitch.Shared;

/// <summary>Names a stream after the instrument that was heard in it for longest.</summary>
internal sealed class InstrumentTally
{
    private readonly Dictionary<string, double> totals = [];

    /// <summary>Null if no note had an instrument.</summary>
    public string? Main { get; private set; }

    /// <summary>Counts a note; its length may be in any one unit.</summary>
    public void Add(string? instrument, double length)
    {
        if (instrument is not null)
        {
            totals[instrument] = totals.GetValueOrDefault(instrument) + length;
            Main = Main is null || totals[instrument] > totals[Main] ? instrument : Main;
        }
    }

    /// <summary>The player's name, or else the stream's number, and then the instrument.</summary>
    public string Label(int stream, IReadOnlyList<string> names)
    {
        string player = names.ElementAtOrDefault(stream - 1) is { Length: > 0 } name ? name : $"Stream {stream}";
        return Main is null ? player : $"{player}: {Main}";
    }
}
