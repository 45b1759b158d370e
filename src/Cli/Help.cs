using System.CommandLine;
using System.CommandLine.Invocation;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Cli;

/// <summary><c>--help</c>, by task: what a musician needs first comes first, and what is for research last.</summary>
internal sealed class Help : SynchronousCommandLineAction
{
    private const int NameColumns = 34;
    private const int LineColumns = 110;
    private const string Research = "For research";

    /// <summary>Settings go by their group. Any other flag that is not named here belongs to the first section.</summary>
    private static readonly (string Title, SettingGroup? Group, string[] Flags)[] Sections =
    [
        ("Options", null, []),
        ("What is played", SettingGroup.Listening, ["--preset", "--settings", "--config", "--resume"]),
        ("Keys and velocities", SettingGroup.Notes, []),
        ("Bends, legato and expression", SettingGroup.Performance, []),
        ("Where the notes go", SettingGroup.Routing, ["--port", "--connect", "--no-port", "--midi-system", "--control"]),
        ("The built-in synth", SettingGroup.Synth, []),
        ("The page", null, ["--open", "--monitor", "--monitor-lan"]),
        ("Rehearsing", SettingGroup.Rehearsal, ["--report"]),
        ("The MIDI file", null, ["--output", "-o", "--file-mode", "--tempo", "--quantize", "--min-note"]),
        ("Other files", null, ["--record", "--sent", "--notes", "--pitches", "--events", "--csv", "--plot", "--stats"]),
        (Research, SettingGroup.Advanced, []),
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        string arguments = string.Concat(command.Arguments.Select(argument => $" {NameOf(argument)}"));
        output.WriteLine(
            $"{command.Description}\n\nUsage: rtpitch {(command is RootCommand ? "COMMAND" : command.Name)}{arguments} [options]");
        Write(output, "Commands", command.Subcommands.Where(each => each.Name != "learn").Select(each => (each.Name, each.Description)));
        Write(output, "Arguments", command.Arguments.Select(argument => (NameOf(argument), argument.Description)));
        foreach (var section in command.Options.GroupBy(SectionOf).OrderBy(section => section.Key))
        {
            Write(output, Sections[section.Key].Title, section.Select(option => (NameOf(option), option.Description)));
        }

        Write(output, Research, command.Subcommands.Where(each => each.Name == "learn").Select(each => (each.Name, each.Description)));
        if (command.Options.Any(option => option.Name == "--preset"))
        {
            WriteRow(output, "--preset speech", "The pitch of talkers; most useful with --pitches.");
        }

        return ExitCode.Done;
    }

    private static int SectionOf(Option option)
    {
        var setting = SettingTable.All.FirstOrDefault(each => each.Flag == option.Name.Replace("--no-", "--"));
        return Math.Max(
            0, Array.FindIndex(Sections, each => setting is null ? each.Flags.Contains(option.Name) : each.Group == setting.Group));
    }

    private static string NameOf(Argument argument)
    {
        string name = (argument.HelpName ?? argument.Name) + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static string NameOf(Option option) =>
        $"{string.Join(", ", option.Aliases.Where(alias => alias is ['-', not '?', ..]).Append(option.Name))} {option.HelpName}".TrimEnd();

    private static void Write(TextWriter output, string title, IEnumerable<(string Name, string? Text)> rows)
    {
        foreach (var (index, (name, text)) in rows.Index())
        {
            output.Write(index == 0 ? $"\n{title}:\n" : "");
            WriteRow(output, name, text ?? "");
        }
    }

    private static void WriteRow(TextWriter output, string name, string text)
    {
        string line = $"  {name} ".PadRight(NameColumns);
        foreach (var (index, word) in text.Split(' ').Index())
        {
            if (line.Length + word.Length >= LineColumns || (index == 0 && line.Length > NameColumns))
            {
                output.WriteLine(line.TrimEnd());
                line = new(' ', NameColumns);
            }

            line += $" {word}";
        }

        output.WriteLine(line);
    }
}
