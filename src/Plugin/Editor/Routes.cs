namespace RealtimePitch.Plugin.Editor;

/// <summary>How the notes get to a synth in one DAW, whose program has one of these words in its name.</summary>
internal sealed record Route(string Daw, string[] ProgramWords, params string[] Steps);

internal static class Routes
{
    public static Route[] All { get; } =
    [
        new("Ardour", ["ardour", "mixbus"],
            "In the mixer, right-click this track's name and turn off Strict I/O. The track then has a MIDI output.",
            "Add a MIDI track with a synth, and connect that output to its input.",
            "Set the MIDI track to monitor its input."),
        new("Bitwig", ["bitwig"],
            "Put the synth after this plugin, in the same device chain.",
            "For a synth on another track, put a Note Receiver before it, with this track as its source."),
        new("Cubase", ["cubase", "nuendo"],
            "Add an instrument track.",
            "In its Inspector, choose RealtimePitch under Input Routing, and turn on Monitor."),
        new("FL Studio", ["fl64", "ilbridge"],
            "In this plugin's wrapper settings, give it a MIDI Output port number.",
            "Give the synth's wrapper the same number as its Input port.",
            "If bends come out wrong from the VST3, set Bends to Steps."),
        new("Live", ["ableton"],
            "On the synth's track, set MIDI From to this track, and the chooser below it to RealtimePitch.",
            "Set that track's Monitor to In.",
            "Live merges the channels, so keep MIDI mode on Single, unless you choose Enable MPE Mode in this device's menu."),
        new("Qtractor", ["qtractor"],
            "Only a MIDI track's chain carries notes, so put this plugin on one.",
            "Before it, add an Audio Insert whose return is your input.",
            "After it, add a synth or a MIDI Insert.",
            "Drop a take on the empty space below the tracks."),
        new("Reaper", ["reaper"],
            "Put the synth after this plugin, in the same FX chain.",
            "For a synth on another track, add a send to it from this one; sends carry MIDI."),
        new("Another DAW", [],
            "Look for a way to choose a plugin's MIDI output as the input of an instrument track.",
            "Keep Send bends as on MIDI, since many hosts drop note expression.",
            "If there is no such way, drag the take onto a track instead."),
    ];

    /// <summary>By the running program, since LV2 does not name its host. The last if it is none of the others.</summary>
    public static Route For(string? programPath)
    {
        string name = Path.GetFileName(programPath) ?? "";
        return Array.Find(All, route => route.ProgramWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))) ?? All[^1];
    }
}
