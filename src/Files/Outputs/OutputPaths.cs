using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Files.Outputs;

/// <summary>The files that a run is to write; null for those not wanted.</summary>
public sealed record OutputPaths
{
    /// <summary>The path that means standard output.</summary>
    public const string StandardOutput = "-";

    public string? Midi { get; init; }

    public string? Notes { get; init; }

    public string? Pitches { get; init; }

    public string? Events { get; init; }

    public string? Sent { get; init; }

    public string? Report { get; init; }

    public string? Stats { get; init; }

    public string? Plot { get; init; }

    /// <summary>For the MIDI file, and so for the plot and the notes' last column.</summary>
    public MidiFileOptions MidiOptions { get; init; } = new();

    /// <summary>For the report and the players' names. Asked at the end, since they may change along the way.</summary>
    public Func<Settings> Settings { get; init; } = () => new();

    /// <summary>Those that are wanted.</summary>
    public IEnumerable<string> All => new[] { Midi, Notes, Pitches, Events, Sent, Report, Stats, Plot }.OfType<string>();

    /// <summary>Whether the report's name asks for HTML rather than JSON; null if it asks for neither.</summary>
    public bool? IsReportHtml => Path.GetExtension(Report)?.ToLowerInvariant() switch
    {
        ".html" or ".htm" => true,
        ".json" => false,
        _ => null,
    };
}
