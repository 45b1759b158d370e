using System.CommandLine;
using RealtimePitch.Files;
using RealtimePitch.Files.Decoding;
using RealtimePitch.Files.Editing;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Cli.Options;

/// <summary>The files that every command that analyses can write.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> midi;
    private readonly Option<string> notes;
    private readonly Option<string> pitches;
    private readonly Option<string> events;
    private readonly Option<string> sent;
    private readonly Option<string> report;
    private readonly Option<string> stats;
    private readonly Option<string>[] midiChoices;

    public OutputOptions(Command command)
    {
        midi = command.AddText("--output", "FILE.mid", "Write a MIDI file with a track for each stream.");
        midi.Aliases.Add("-o");
        notes = command.AddText("--notes", "FILE.csv", "Write a row for each note.");
        pitches = command.AddText("--pitches", "FILE.csv", "Write a row for each sounding pitch every 8 ms.");
        events = command.AddText("--events", "FILE|-", "Write a JSON line for each note-on and note-off as it happens.");
        sent = command.AddText("--sent", "FILE.mid", "Write every message for the MIDI port, at the moment it was decided.");
        report = command.AddText("--report", "FILE.html|FILE.json", "Write the rehearsal's report: intonation, timing and balance.");
        stats = command.AddText("--stats", "FILE.json", "Write timing statistics on exit.");
        midiChoices =
        [
            command.AddText("--file-mode", "notes|mpe", "The MIDI file has the keys that were held, or notes with bends and pressure."),
            command.AddText("--tempo", "BPM|auto", "The MIDI file's tempo; 120 unless given. The notes keep their times."),
            command.AddText("--quantize", "1/16", "Move the MIDI file's notes onto a grid; 1/8t and the like are triplets."),
            command.AddText("--min-note", "MS", "Leave shorter notes out of the MIDI file."),
        ];
    }

    /// <summary>An output's path. Forgetting it, as in <c>-o *.wav</c>, must not cost the first recording.</summary>
    public static string? ReadPath(ParseResult call, Option<string> option)
    {
        string? path = call.GetValue(option);
        return path is not null && AudioFormats.HasAudioExtension(path) && File.Exists(path)
            ? throw new UsageException($"{option.Name} would replace the recording {path}; choose another name")
            : path;
    }

    public OutputPaths Read(ParseResult call)
    {
        var paths = new OutputPaths
        {
            Midi = ReadPath(call, midi),
            Notes = ReadPath(call, notes),
            Pitches = ReadPath(call, pitches),
            Events = ReadPath(call, events),
            Sent = ReadPath(call, sent),
            Report = ReadPath(call, report),
            Stats = ReadPath(call, stats),
            MidiOptions = ReadMidiChoices(call),
        };
        return paths is { Report: { } name, IsReportHtml: null }
            ? throw new UsageException($"--report must end in .html or .json, which {name} does not")
            : paths;
    }

    private MidiFileOptions ReadMidiChoices(ParseResult call)
    {
        try
        {
            return midiChoices.Aggregate(
                new MidiFileOptions(), (chosen, option) => call.GetValue(option) is { } value ? chosen.With(option.Name, value) : chosen);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
