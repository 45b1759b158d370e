using System.Text.Json;

namespace RealtimePitch.Testing;

/// <summary>A note of a MIDI file; channels count from 1.</summary>
internal sealed record FileNote(string Track, int Program, int Channel, int Key, int Velocity, double Onset, double Offset);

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
            tick, program, held = 0, -1, {}
            assert track[-1].type == "end_of_track"
            for m in track:
                tick += m.time
                now = mido.tick2second(tick, file.ticks_per_beat, tempo)
                if m.type == "program_change":
                    program = m.program
                elif m.type == "note_on":
                    assert m.velocity > 0 and m.note not in held
                    held[m.note] = dict(Track=track.name, Program=program, Channel=m.channel + 1, Key=m.note,
                                        Velocity=m.velocity, Onset=now)
                elif m.type == "note_off":
                    notes.append(held.pop(m.note) | dict(Offset=now))
            assert not held
        print(json.dumps(sorted(notes, key=lambda n: (n["Onset"], n["Key"], n["Channel"]))))
        """;

    /// <summary>The notes by onset and key. Fails if any is left on, or is struck while it is held.</summary>
    public static FileNote[] Read(string path)
    {
        using (var probe = new Tool(Python, ["-c", "import importlib.util as u; exit(u.find_spec('mido') is None)"]))
        {
            Assert.SkipWhen(probe.Wait().ExitCode != 0, "python3-mido is not installed");
        }

        return JsonSerializer.Deserialize<FileNote[]>(Tool.Run(Python, "-c", Script, path))!;
    }
}
