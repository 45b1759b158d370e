using System.CommandLine;
using RealtimePitch.Cli;
using RealtimePitch.Cli.Learn;
using RealtimePitch.Cli.Live;
using RealtimePitch.Cli.Live.Monitoring;
using RealtimePitch.Cli.Transcribe;
using RealtimePitch.Devices.Windows;

if (args is [MonitorProcess.Argument])
{
    return MonitorProcess.Serve();
}

Interrupt.StopIgnoringCtrlC();
using var output = new Utf8Output();
if (OperatingSystem.IsWindows())
{
    WindowsTiming.Sharpen();
}

var root = new RootCommand("Hears which notes are played, and by whom, and sends them as MIDI while they still sound.")
{
    DemoCommand.Create(),
    LiveCommand.Create(),
    ReplayCommand.Create(),
    TranscribeCommand.Create(),
    DevicesCommand.Create(),
    SoundCheckCommand.Create(),
    LearnCommand.Create(),
};
return CommandRunner.Run(root, MonitorOptions.WithDefaultPort(args));
