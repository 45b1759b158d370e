using System.CommandLine;
using System.Globalization;
using RealtimePitch.Cli.Live.Monitoring;
using RealtimePitch.Cli.Options;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <summary><c>--monitor [PORT]</c>, <c>--monitor-lan</c> and <c>--open</c>.</summary>
internal sealed class MonitorOptions(Command command)
{
    private const string Name = "--monitor";
    private const string DefaultPort = "8440";
    private const int PagePatienceMs = 20_000;

    private readonly Option<string> port =
        command.AddText(
            Name, "[PORT]", $"Serve the web monitor on 127.0.0.1, on port {DefaultPort} unless given; 0 takes any free one.");

    private readonly Option<bool> lan =
        command.AddSwitch("--monitor-lan", "Open the monitor to a tablet on this network, at an address with a secret in it.");

    private readonly Option<bool> open = command.AddSwitch("--open", "Serve the monitor and open it in the browser.");

    private static bool IsAtTerminal => Terminal.HasKeyboard() && !Console.IsErrorRedirected;

    /// <summary>Lets someone at a terminal go on using the page after a recording's end. A script is not kept waiting.</summary>
    public static void Linger(CancellationToken interrupt)
    {
        if (IsAtTerminal && !interrupt.IsCancellationRequested)
        {
            Messages.Info("The page stays open. Press q or Ctrl-C to stop.");
            while (!(Terminal.HasKeyboard() && Terminal.ReadKey() is 'q' or 'Q') && !interrupt.WaitHandle.WaitOne(50))
            {
            }
        }
    }

    /// <summary>
    /// Spells out a port that was left out, since the parser would take the file in "--monitor take.wav" for one.
    /// </summary>
    public static string[] WithDefaultPort(string[] arguments)
    {
        string[] spelled = [.. arguments];
        for (int i = 0; i < spelled.Length && spelled[i] != "--"; i++)
        {
            if (spelled[i] == Name && !long.TryParse(spelled.ElementAtOrDefault(i + 1), CultureInfo.InvariantCulture, out _))
            {
                spelled[i] = $"{Name}={DefaultPort}";
            }
        }

        return spelled;
    }

    /// <summary>
    /// Prints the address. A recording may be over before the page is open, so someone at a terminal gets time.
    /// </summary>
    public void Announce(ParseResult call, MonitorKeeper monitor, bool waitsForPage, CancellationToken interrupt)
    {
        Messages.Info($"Monitor: {monitor.Addresses[0]}");
        foreach (string address in monitor.Addresses.Skip(1))
        {
            Messages.Info($"On this network: {address}");
        }

        if (monitor.SecretAddress != monitor.Addresses[0])
        {
            Messages.Info($"To listen back too: {monitor.SecretAddress}");
        }

        if (call.GetValue(open))
        {
            Browser.Open(monitor.SecretAddress);
        }

        if (waitsForPage && IsAtTerminal)
        {
            Messages.Info($"Starting when the page is open, or in {PagePatienceMs / 1000} s.");
            long untilMs = Environment.TickCount64 + PagePatienceMs;
            while (!monitor.HasBeenOpened && Environment.TickCount64 < untilMs && !interrupt.WaitHandle.WaitOne(50))
            {
            }
        }
    }

    /// <summary>The running monitor, or null if none was asked for.</summary>
    /// <exception cref="UsageException">The port is wrong or in use.</exception>
    public MonitorKeeper? Open(ParseResult call)
    {
        if ((call.GetValue(port) ?? (call.GetValue(lan) || call.GetValue(open) ? DefaultPort : null)) is not { } text)
        {
            return null;
        }

        return ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort number)
            ? new MonitorKeeper(number, openToNetwork: call.GetValue(lan), () => new MonitorProcess())
            : throw new UsageException($"{Name} takes a port from 0 to 65535, not {Spelling.Quote(text)}");
    }
}
