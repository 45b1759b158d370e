using System.CommandLine;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Options;

/// <summary>The options of every command that analyses. Flags go over the config, and that over a profile and the preset.</summary>
internal sealed class AnalysisOptions
{
    private const int MaxConfigBytes = 1 << 20;

    private readonly Option<string> preset;
    private readonly Option<string> config;
    private readonly Option<string> saved;
    private readonly SettingFlags flags;

    public AnalysisOptions(Command command)
    {
        preset = command.AddText("--preset", "NAME", $"A built-in patch: {string.Join(", ", Settings.PresetNames.Except(["speech"]))}.");
        config = command.AddText("--config", "FILE", "A JSON file of settings, over the preset.");
        saved = command.AddText("--settings", "NAME", "A patch of your own, saved in the page or by a sound check.");
        flags = new(command, setting => setting.Group != SettingGroup.Synth);
    }

    /// <summary>The config is an input too, which no output may replace.</summary>
    public string? ConfigPath(ParseResult call) => call.GetValue(config);

    /// <summary>The preset named on the command line, if any.</summary>
    public string? PresetName(ParseResult call) => call.GetValue(preset);

    /// <summary>The settings asked for.</summary>
    /// <param name="call">The command line.</param>
    /// <param name="defaultPreset">For a call with no preset or config.</param>
    /// <param name="resumed">The last run's settings, which then take the preset's place.</param>
    /// <exception cref="UsageException">A name is unknown, a value out of range or the config unreadable.</exception>
    public Settings Read(ParseResult call, string defaultPreset = "general", Settings? resumed = null)
    {
        try
        {
            var (source, file) = ReadConfig(call);
            var (configured, configPreset) = file is null ? default : Parse(source, file);
            var named = (PresetName(call) ?? configPreset) is { } name ? Settings.FromPreset(name) : null;
            var bottom = resumed is null ? named ?? Settings.FromPreset(file is null ? defaultPreset : Settings.PresetNames[0])
                : named is null || named.Preset == resumed.Preset ? resumed
                : resumed.WithPresetOf(named);
            var flagged = flags.Read(call);

            // A single player's profile has a gate and velocities, but only the layers above it say who plays.
            var lineUp = LineUp.Resolve(bottom.Under(configured, flagged)).Engine.Instruments;
            bool isNewPlayer = resumed?.Engine.Instruments.SequenceEqual(lineUp) != true;
            var profile = lineUp is [var player] && isNewPlayer ? SettingLayer.Of(InstrumentCatalog.Find(player)!.Calibration) : default;
            return LineUp.Resolve(bottom.Under(profile, configured, flagged));
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private static (SettingLayer Layer, string? Preset) Parse(string? source, byte[] file)
    {
        try
        {
            return SettingLayer.FromConfig(file);
        }
        catch (FormatException error)
        {
            throw new UsageException($"{source}: {error.Message}");
        }
    }

    private static byte[] ReadFile(string path)
    {
        try
        {
            // Read as a stream, so that a shell's <(...) works too.
            using var file = Directory.Exists(path) ? throw new IOException("it is a folder, not a file") : File.OpenRead(path);
            var bytes = new byte[MaxConfigBytes + 1];
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= MaxConfigBytes ? bytes[..length] : throw new FormatException("a config is a JSON file of at most 1 MB");
        }
        catch (Exception error) when (error is FormatException || FileErrors.Covers(error))
        {
            throw new UsageException($"{path}: {FileErrors.Cause(error)}");
        }
    }

    private (string? Source, byte[]? File) ReadConfig(ParseResult call) => (ConfigPath(call), call.GetValue(saved)) switch
    {
        (null, null) => default,
        ({ } path, null) => (path, ReadFile(path)),
        (null, { } name) => ($"the settings {Spelling.Quote(name)}", SavedSettings.OfUser.Config(name)),
        _ => throw new UsageException("give only one of --config and --settings"),
    };
}
