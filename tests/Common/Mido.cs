using System.Text.Json;

namespace RealtimePitch.Testing;

/// <summary>A note of a MIDI file; channels count from 1.</summary>
internal sealed record FileNote(string Track, int Program, int Channel, int Key, int Velocity, double Onset, double Offset)
{
    public double BeatsPerMinute { get; init; }

    public double OnsetBeats { get; init; }

    /// <summary>Time, sounding pitch and pressure at the note-on and at each change on its channel.</summary>
    public double[][] Expression { get; init; } = [];
}

/// <summary>Reads MIDI files with Python's mido, a parser that shares no code with ours.</summary>
internal static class Mido
{
    private const string Python = "/usr/bin/python3";

    private const string Script = """
        import json, sys, mido
        file = mido.MidiFile(sys.argv[1], charset="utf-8")
        tempo = next(m.tempo for m in file.tracks[0] if m.type == "set_tempo")
        notes = []
        for track in file.tracks:
            tick, held, programs, controls, bends, pressures, ranges, set_up = 0, {}, {}, {}, {}, {}, {}, {}
            assert track[-1].type == "end_of_track"
            for m in track:
                tick += m.time
                now = mido.tick2second(tick, file.ticks_per_beat, tempo)
                if m.type == "program_change":
                    programs[m.channel] = m.program
                elif m.type == "control_change":
                    controls[m.channel, m.control] = m.value
                    assert tick > set_up.get(m.channel, -1), "a clip keeps no order within a tick"
                    set_up[m.channel] = tick
                    if m.control == 6 and controls[m.channel, 101] == controls[m.channel, 100] == 0:
                        ranges[m.channel] = m.value
                elif m.type == "pitchwheel":
                    bends[m.channel] = m.pitch / 8192 * ranges.get(m.channel, 2)
                elif m.type == "aftertouch":
                    pressures[m.channel] = m.value
                elif m.type == "note_on":
                    assert m.velocity > 0 and (m.channel, m.note) not in held and tick > set_up.get(m.channel, -1)
                    program = programs[0 if (0, 6) in controls else m.channel]  # An MPE zone's is on its manager channel.
                    held[m.channel, m.note] = dict(
                        Track=track.name, Program=program, Channel=m.channel + 1, Key=m.note, Velocity=m.velocity,
                        Onset=now, BeatsPerMinute=mido.tempo2bpm(tempo), OnsetBeats=tick / file.ticks_per_beat, Expression=[])
                elif m.type == "note_off":
                    notes.append(held.pop((m.channel, m.note)) | dict(Offset=now))
                    assert now > notes[-1]["Onset"]
                for (channel, key), note in held.items():
                    if m.type in ("pitchwheel", "aftertouch", "note_on") and channel == m.channel and channel in bends:
                        note["Expression"].append([now, key + bends[channel], pressures.get(channel, 0)])
            assert not held
        print(json.dumps(sorted(notes, key=lambda n: (n["Onset"], n["Key"], n["Channel"]))))
        """;

    /// <summary>The notes by onset and key. Fails if any is left on, is empty, or is struck while it is held.</summary>
    public static FileNote[] Read(string path) => JsonSerializer.Deserialize<FileNote[]>(Run(Script, path))!;

    /// <summary>What a script that reads the file prints.</summary>
    public static string Run(string script, string path)
    {
        using (var probe = new Tool(Python, ["-c", "import importlib.util as u; exit(u.find_spec('mido') is None)"]))
        {
            Assert.SkipWhen(probe.Wait().ExitCode != 0, "python3-mido is not installed");
        }

        return Tool.Run(Python, "-c", script, path);
    }
}
