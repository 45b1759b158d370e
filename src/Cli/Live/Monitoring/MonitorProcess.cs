using System.ComponentModel;
using System.Diagnostics;
using RealtimePitch.Cli.Learn;
using RealtimePitch.Cli.Options;
using RealtimePitch.Monitor;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>This program once more, as the monitor, with the link on its standard input and output.</summary>
internal sealed class MonitorProcess : IMonitorChild
{
    /// <summary>The only argument of such a process.</summary>
    public const string Argument = "--serve-monitor";

    private const int ExitPatienceMs = 2000;

    private readonly Process process;

    /// <summary>The calling thread must outlive the monitor; see <see cref="Tether"/>.</summary>
    /// <exception cref="IOException">It cannot be started.</exception>
    public MonitorProcess()
    {
        // Under "dotnet rtpitch.dll" the executable is the runtime's, and needs to be told the program again.
        string program = Environment.ProcessPath!, assembly = Path.Combine(AppContext.BaseDirectory, "rtpitch.dll");
        var start = new ProcessStartInfo(program, Path.GetFileNameWithoutExtension(program) == "dotnet" ? [assembly, Argument] : [Argument])
        {
            // With a stream or a console in common, it would get the user's Ctrl-C, and .NET would reset the terminal for it.
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,

            // 16 MB, in place of the player's budget: the monitor collects as any program does.
            Environment = { ["DOTNET_GCgen0size"] = "1000000" },
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"the monitor's process cannot be started: {error.Message}", error);
        }

        Tether.Hold(process);
        (News, Orders) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
    }

    public Stream News { get; }

    public Stream Orders { get; }

    /// <summary>The whole life of the monitor's process.</summary>
    public static int Serve()
    {
        Tether.Follow();
        Console.SetOut(TextWriter.Null);
        var host = new MonitorHost { ResolveInstruments = LineUp.Resolve, ProfileNames = ProfileStore.Names };
        WebMonitor.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), host);
        return ExitCode.Done;
    }

    public void Dispose()
    {
        process.Kill();
        if (process.WaitForExit(ExitPatienceMs) && Environment.GetEnvironmentVariable("RTPITCH_DEBUG") is not null)
        {
            Console.Error.Write(process.StandardError.ReadToEnd());
        }

        process.StandardError.Dispose();
        process.Dispose();
    }
}
