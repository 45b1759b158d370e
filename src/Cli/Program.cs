using System.CommandLine;
using RealtimePitch.Cli;
using RealtimePitch.Cli.Learn;
using RealtimePitch.Cli.Live;
using RealtimePitch.Cli.Transcribe;

Interrupt.StopIgnoringCtrlC();
var root = new RootCommand("Hears which notes are played, and by whom, and sends them as MIDI while they still sound.")
{
    DemoCommand.Create(),
    LiveCommand.Create(),
    ReplayCommand.Create(),
    TranscribeCommand.Create(),
    DevicesCommand.Create(),
    LearnCommand.Create(),
};
return CommandRunner.Run(root, MonitorOptions.WithDefaultPort(args));
