using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Devices;
using RealtimePitch.Files;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Cli.Live;

/// <summary>Where the MIDI goes.</summary>
internal sealed class PortOptions(Command command)
{
    private readonly Option<string> port = command.AddText("--port", "NAME", "The virtual MIDI port's name; rtpitch unless given.");
    private readonly Option<string> connect = command.AddText("--connect", "PORT", "Send to an existing port, by name or index.");
    private readonly Option<bool> noPort = command.AddSwitch("--no-port", "Open no MIDI port.");
    private readonly Option<string> system =
        command.AddText("--midi-system", "jack|alsa", "On Linux; JACK under jackd or pw-jack and otherwise ALSA, unless given.");

    /// <summary>Opens the port. Where none was named and the run has other uses, a missing MIDI system is only mentioned.</summary>
    /// <param name="call">The command line.</param>
    /// <param name="hasOtherUses">Whether the run is of use without a port.</param>
    /// <param name="hasSynth">Whether the notes are heard without one.</param>
    /// <param name="mayBeMissing">Whether any port that cannot be had is waited for, since the monitor can choose another.</param>
    public PortLink? Open(ParseResult call, bool hasOtherUses, bool hasSynth, bool mayBeMissing)
    {
        var (name, target, only) = (call.GetValue(port), call.GetValue(connect), ReadSystem(call));
        if (new[] { name is not null, target is not null, call.GetValue(noPort) }.Count(given => given) > 1)
        {
            throw new UsageException("give only one of --port, --connect and --no-port");
        }

        if (string.IsNullOrWhiteSpace(name ?? target ?? "unnamed"))
        {
            throw new UsageException("a port's name cannot be empty");
        }

        if (call.GetValue(noPort))
        {
            return null;
        }

        var open = target is null ? MidiPorts.VirtualOpener(name ?? "rtpitch", only) : MidiPorts.ExistingOpener(target, only);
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

    /// <summary>What the monitor is to know of the call's port.</summary>
    public PortChoice Describe(ParseResult call) => new(call.GetValue(port) ?? "rtpitch", call.GetValue(connect), ReadSystem(call));

    private MidiSystem? ReadSystem(ParseResult call) => call.GetValue(system)?.ToLowerInvariant() switch
    {
        null => null,
        "jack" => MidiSystem.Jack,
        "alsa" => MidiSystem.Alsa,
        var other => throw new UsageException($"--midi-system is jack or alsa, not '{other}'"),
    };
}
