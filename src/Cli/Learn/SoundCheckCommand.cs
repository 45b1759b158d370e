using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Dsp.Checking;
using RealtimePitch.Files;

namespace RealtimePitch.Cli.Learn;

/// <summary><c>rtpitch soundcheck</c>: the report goes to standard error, and the flags that it comes to, to standard output.</summary>
internal static class SoundCheckCommand
{
    public static Command Create()
    {
        var command = new Command("soundcheck", "Find the gate and the velocity range, and report hum, clipping and tuning.");
        command.Aliases.Add("check");
        var lesson = new Lesson(command);
        var save = command.AddText("--save", "NAME", "Save the settings with what was found, for --settings and the monitor.");
        var profile = command.AddText("--profile", "NAME", "Keep what was found in this learned profile.");
        var analysis = new AnalysisOptions(command);
        command.SetAction(call =>
        {
            using var interrupt = new Interrupt();
            var settings = analysis.Read(call);

            // Whatever can be refused is refused before the player has played.
            string? stored = call.GetValue(profile) is { } typed ? ProfileStore.Require(typed) : null;
            _ = stored is null ? null : ProfileStore.Load(stored);
            if (call.GetValue(save) is { } wanted)
            {
                SavedSettings.CheckName(wanted);
                SavedSettings.OfUser.Names();
            }

            var result = lesson.Give(call, rateHz => new Pupil(new(rateHz, settings.Engine)), interrupt.Token).Check.Result();
            Report(result);
            if (!result.HasNotes)
            {
                return interrupt.Token.IsCancellationRequested ? ExitCode.Done : ExitCode.Failure;
            }

            PrintFlags(result.Calibration);
            if (call.GetValue(save) is { } name)
            {
                SavedSettings.OfUser.Save(name, settings with { Engine = result.Calibration.ApplyTo(settings.Engine) });
                Messages.Info($"Saved for --settings and the monitor as {name}.");
            }

            if (stored is not null)
            {
                ProfileStore.Save(stored, _ =>
                {
                    var learned = ProfileStore.Load(stored);
                    learned.Calibration = result.Calibration.Over(learned.Calibration);
                    return learned;
                });
                Messages.Info($"Kept in the profile {stored}.");
            }

            return ExitCode.Done;
        });
        return command;
    }

    public static void Report(SoundCheckResult result)
    {
        foreach (var finding in result.Findings)
        {
            Messages.Info($"{(finding.IsProblem ? '!' : ' ')} {finding.Topic,-8}  {finding.Text}");
        }
    }

    private static void PrintFlags(Calibration found)
    {
        string gate = found.GateDb is { } gateDb ? FormattableString.Invariant($"--gate {gateDb}") : "";
        string velocities = found.VelocityRange is var (softest, hardest) ? $"--velocity-range {softest}-{hardest}" : "";
        Console.WriteLine($"{gate} {velocities}".Trim());
    }

    private sealed record Pupil(SoundCheck Check) : IPupil
    {
        public string? Prompt => Check.Prompt;

        public string Progress => "";

        public void Listen(ReadOnlySpan<float> samples) => Check.Listen(samples);
    }
}
