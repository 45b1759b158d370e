using System.CommandLine;
using System.Globalization;
using RealtimePitch.Cli.Options;
using RealtimePitch.Devices;
using RealtimePitch.Files;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <summary>Where the MIDI goes, and where pedals come from.</summary>
internal sealed class PortOptions(Command command)
{
    private readonly Option<string> port = command.AddText("--port", "NAME", "The virtual MIDI port's name; rtpitch unless given.");
    private readonly Option<string> connect = command.AddText("--connect", "PORT", "Send to an existing port, by name or index.");
    private readonly Option<bool> noPort = command.AddSwitch("--no-port", "Open no MIDI port.");
    private readonly Option<string> control =
        command.AddText("--control", "PORT", "Take pedals and program changes from this MIDI port too, by name or index.");

    private readonly Option<string> system =
        command.AddText("--midi-system", "jack|alsa", "On Linux; JACK under jackd or pw-jack and otherwise ALSA, unless given.");

    /// <exception cref="FormatException">There is none of that name.</exception>
    public static MidiSystem SystemNamed(string name) => name.ToLowerInvariant() switch
    {
        "jack" => MidiSystem.Jack,
        "alsa" => MidiSystem.Alsa,
        _ => throw new FormatException($"--midi-system is jack or alsa, not {Spelling.Quote(name)}"),
    };

    /// <summary>A pedalboard that is missing is always waited for.</summary>
    public static ControlLink OpenControl(PortChoice ports) => new(
        MidiInputs.VirtualOpener(ports.System, hasOutput: !ports.IsOff),
        ports.Control is { } name ? MidiInputs.ExistingOpener(name, ports.System) : null);

    /// <summary>Opens the port. Where none was named and the run has other uses, a missing MIDI system is only mentioned.</summary>
    /// <param name="ports">Which.</param>
    /// <param name="hasOtherUses">Whether the run is of use without a port.</param>
    /// <param name="hasSynth">Whether the notes are heard without one.</param>
    /// <param name="mayBeMissing">Whether any port that cannot be had is waited for.</param>
    public static PortLink? Open(PortChoice ports, bool hasOtherUses, bool hasSynth, bool mayBeMissing)
    {
        if (ports.IsOff)
        {
            return null;
        }

        var (name, target, only) = (ports.Own, ports.Connected, ports.System);
        var open = target is null ? MidiPorts.VirtualOpener(name ?? PortChoice.UsualName, only) : MidiPorts.ExistingOpener(target, only);
        try
        {
            return new(open(), open);
        }
        catch (DeviceException) when (mayBeMissing)
        {
            if (!hasSynth)
            {
                Messages.Info("There is no MIDI port yet; --synth, or the monitor's Synth button, sounds the notes without one.");
            }

            return new(null, open);
        }
        catch (DeviceException error) when (name is null && target is null && only is null)
        {
            if (!hasOtherUses && !hasSynth)
            {
                throw new DeviceException($"{error.Message}; or hear the notes with --synth, or go without a port with --no-port");
            }

            Messages.Info($"Going on without a MIDI port: {error.Message}{(hasSynth ? "" : "; or hear the notes with --synth")}");
            return null;
        }
    }

    /// <summary>What the call says, over the ports of the run that is resumed.</summary>
    public PortChoice Read(ParseResult call, PortChoice? resumed)
    {
        var (name, target, board, isOff) = (call.GetValue(port), call.GetValue(connect), call.GetValue(control), call.GetValue(noPort));
        int outputs = new[] { name is not null, target is not null, isOff }.Count(given => given);
        if (outputs > 1)
        {
            throw new UsageException("give only one of --port, --connect and --no-port");
        }

        if (string.IsNullOrWhiteSpace(name ?? target ?? "unnamed") || string.IsNullOrWhiteSpace(board ?? "unnamed"))
        {
            throw new UsageException("a port's name cannot be empty");
        }

        var ports = (resumed ?? new()) with { System = ReadSystem(call, resumed?.System) };
        ports = outputs == 0 ? ports : ports with { Own = name, Connected = Lasting(target, MidiPorts.List), IsOff = isOff };
        return board is null ? ports : ports with { Control = board == "none" ? null : Lasting(board, MidiInputs.List) };

        // An index would mean another port the next time.
        string? Lasting(string? typed, Func<MidiSystem?, List<MidiDestination>> list) =>
            resumed is not null && int.TryParse(typed, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                ? Routing.ListOrNone(() => list(ports.System)).ElementAtOrDefault(index)?.PlainName ?? typed
                : typed;
    }

    private MidiSystem? ReadSystem(ParseResult call, MidiSystem? resumed)
    {
        try
        {
            return call.GetValue(system) switch { null => resumed, "auto" => null, var name => SystemNamed(name) };
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }
}
