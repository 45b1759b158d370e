using RealtimePitch.Devices;

namespace RealtimePitch.Cli.Live;

/// <summary>Where the MIDI goes, and where pedals come from. With nothing set, it is the virtual port alone.</summary>
internal sealed record PortChoice
{
    public const string UsualName = "rtpitch";

    /// <summary>The virtual port's name, if one was given.</summary>
    public string? Own { get; init; }

    /// <summary>An existing port to send to in its place.</summary>
    public string? Connected { get; init; }

    public bool IsOff { get; init; }

    /// <summary>The pedalboard's port.</summary>
    public string? Control { get; init; }

    /// <summary>The only system to use, if one was named.</summary>
    public MidiSystem? System { get; init; }
}
