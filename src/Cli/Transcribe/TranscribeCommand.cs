using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Dsp;
using RealtimePitch.Realtime.Files;
using RealtimePitch.Realtime.Outputs;

namespace RealtimePitch.Cli.Transcribe;

/// <summary><c>rtpitch transcribe</c>: the live engine at full speed.</summary>
internal static class TranscribeCommand
{
    private const int BlockSamples = 4096;

    public static Command Create()
    {
        var input = new Argument<string>("FILE") { Description = "A recording." };
        var command = new Command("transcribe", "Turn a recording into a MIDI file, at full speed.") { input };
        var analysis = new AnalysisOptions(command);
        var outputs = new OutputOptions(command);
        command.SetAction(call =>
        {
            var paths = outputs.Read(call);
            OutputGuard.Check([call.GetValue(input), analysis.ConfigPath(call)], paths.All);
            return Run(call.GetRequiredValue(input), analysis.Read(call).Engine, paths);
        });
        return command;
    }

    private static int Run(string input, in EngineOptions options, OutputPaths paths)
    {
        using var interrupt = new Interrupt();
        using var audio = AudioFile.Open(input);
        using var outputs = OutputFiles.Open(paths, Messages.Error);
        var engine = new PitchEngine();
        engine.Prepare(audio.SampleRateHz, BlockSamples, options);
        var block = new float[BlockSamples];
        while (!interrupt.Token.IsCancellationRequested && audio.Read(block) is > 0 and var count)
        {
            outputs.Consume(engine.Process(block.AsSpan(0, count)));
        }

        outputs.Consume(engine.Flush());
        outputs.Finish();
        return outputs.Failed ? ExitCode.Failure : ExitCode.Done;
    }
}
