using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Files.Outputs;

namespace RealtimePitch.Cli.Transcribe;

/// <summary><c>rtpitch transcribe</c>: the live engine at full speed, over files and folders.</summary>
internal static class TranscribeCommand
{
    public static Command Create()
    {
        var inputs = new Argument<string[]>("FILE")
        {
            Description = "Recordings, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("transcribe", "Turn recordings into MIDI files, at full speed.") { inputs };
        var analysis = new AnalysisOptions(command);
        var channels = new ChannelOption(command, "The file's channels to listen to; all, mixed, unless given.");
        var outputs = new OutputOptions(command);
        var plot = command.AddText("--plot", "FILE.svg", "Draw the piano roll.");
        var folder =
            command.AddText("--out-dir", "DIR", "Write NAME.mid for each recording here; the current folder unless given.");
        var csv = command.AddSwitch("--csv", "Write NAME.notes.csv and NAME.pitches.csv for each recording too.");
        var force = command.AddSwitch("--force", "Replace NAME.mid and the like where they exist.");

        command.SetAction(call =>
        {
            using var interrupt = new Interrupt();
            var settings = analysis.Read(call);
            var named = outputs.Read(call) with { Plot = OutputOptions.ReadPath(call, plot), Settings = () => settings };
            var planner = new JobPlanner(named, call.GetValue(folder), call.GetValue(csv), call.GetValue(force));
            var jobs = planner.Plan(call.GetRequiredValue(inputs), analysis.ConfigPath(call));

            using var statsFile = OutputFiles.Open(new() { Stats = named.Stats }, Messages.Error);
            var stats = named.Stats is null ? null : new BatchStats();
            int code = Batch.Run(jobs, new Transcriber(settings, channels.Read(call), stats, interrupt.Token), interrupt.Token);
            if (stats is { Files: > 0 })
            {
                statsFile.WriteStats(stats.Write);
            }

            return statsFile.Failed ? ExitCode.Failure : code;
        });
        return command;
    }
}
