using System.Text.RegularExpressions;

namespace RealtimePitch.Devices;

/// <summary>A port of another program or a device, to send to or take pedals from; <c>Index</c> counts within its system.</summary>
public sealed partial record MidiDestination(MidiSystem System, int Index, string Name)
{
    /// <summary>The name less ALSA's trailing "client:port" numbers, which change when a synth is restarted.</summary>
    public string PlainName => System == MidiSystem.Alsa && Name.LastIndexOf(' ') is > 0 and int end ? Name[..end] : Name;

    /// <summary>
    /// The same port in a later listing: by its name, or else as a newcomer whose name differs only in a process id, as a restarted
    /// FluidSynth's does. A port that was there beside it before is another synth.
    /// </summary>
    public MidiDestination? FindAgain(IReadOnlyList<MidiDestination> before, IReadOnlyList<MidiDestination> now)
    {
        var others = before.Where(port => port != this).Select(port => port.Name).ToHashSet();
        var candidates = now.Where(port => port.System == System && (port.Name == Name || !others.Contains(port.Name))).ToList();
        return candidates.Find(port => port.Name == Name)
            ?? candidates.Find(port => port.PlainName == PlainName)
            ?? candidates.Find(port => port.IsNamesake(PlainName));
    }

    /// <summary>Whether its plain name differs from that one only in a process id.</summary>
    internal bool IsNamesake(string plainName) => ProcessId().Replace(PlainName, "") == ProcessId().Replace(plainName, "");

    // "FLUID Synth (812):Synth input port (812:0)", "yoshimi-31337:midi in"
    [GeneratedRegex(@"(?<=[(\[])\d+|(?<=[-_])\d{3,}")]
    private static partial Regex ProcessId();
}
