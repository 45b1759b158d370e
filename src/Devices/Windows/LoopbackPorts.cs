namespace RealtimePitch.Devices.Windows;

/// <summary>Chooses what stands in for a virtual port. WinMM tells a loopback port from a cable only by its name.</summary>
internal static class LoopbackPorts
{
    private static readonly string[] Marks = ["loopMIDI", "LoopBe", "loopback", "rtpitch"];

    // How the names of Windows MIDI Services' own begin.
    private const string WindowsMark = "Default ";

    /// <summary>The position of the only port named for us; else of the only one that the user has made; else of Windows's own.</summary>
    /// <exception cref="DeviceException">There are none, or several.</exception>
    public static int FindOnly(List<string> names) => Candidates(names) switch
    {
        [var only] => names.IndexOf(only),
        [] => throw new DeviceException(
            "Windows has no virtual MIDI ports; create a loopback port, for example with loopMIDI, or name an output with --connect"),
        var several => throw new DeviceException(
            $"there are {several.Count} loopback ports ({string.Join(", ", several)}); choose one with --connect"),
    };

    private static List<string> Candidates(List<string> names)
    {
        // A pair is one loopback: what is sent to (A) comes out of (B).
        var all = names.FindAll(name => Array.Exists(Marks, mark => NameMatch.Fits(name, mark))
            && !(name.EndsWith("(B)", StringComparison.Ordinal) && names.Contains($"{name[..^3]}(A)")));
        List<string>[] ranks =
        [
            all.FindAll(name => NameMatch.Fits(name, "rtpitch")),
            all.FindAll(name => !name.StartsWith(WindowsMark, StringComparison.Ordinal)),
            [.. all.Take(1)],
        ];
        return Array.Find(ranks, rank => rank.Count > 0) ?? [];
    }
}
