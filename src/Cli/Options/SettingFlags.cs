using System.CommandLine;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;

namespace RealtimePitch.Cli.Options;

/// <summary>A flag for each of some rows of the <see cref="SettingTable"/>. A switch gets two, such as --synth and --no-synth.</summary>
internal sealed class SettingFlags
{
    private readonly List<(Setting Setting, Option<string> Option)> valued = [];
    private readonly List<(Setting Setting, Option<bool> On, Option<bool> Off)> switches = [];

    public SettingFlags(Command command, Func<Setting, bool> isWanted)
    {
        foreach (var setting in SettingTable.All.Where(isWanted))
        {
            if (setting is NumberSetting { IsSwitch: true, Flag: { } on })
            {
                string offHelp = $"Keeps the {setting.Label.ToLowerInvariant()} off, whatever a patch or the demo would do.";
                switches.Add((setting, command.AddSwitch(on, setting.Help), command.AddSwitch($"--no-{on[2..]}", offHelp)));
            }
            else if (setting.Flag is { } flag)
            {
                string usual = setting is NumberSetting ? $" Default: {setting.TextIn(new())}." : "";
                valued.Add((setting, command.AddText(flag, setting.Values, setting.Help + usual)));
            }
        }
    }

    /// <exception cref="UsageException">A value is wrong.</exception>
    public SettingLayer Read(ParseResult call, SettingLayer layer = default)
    {
        try
        {
            foreach (var (setting, option) in valued)
            {
                layer = call.GetValue(option) is { } text ? layer.With(setting.Key, text) : layer;
            }
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }

        foreach (var (setting, on, off) in switches)
        {
            layer = (call.GetValue(on), call.GetValue(off)) switch
            {
                (true, true) => throw new UsageException($"give only one of {on.Name} and {off.Name}"),
                (false, false) => layer,
                (var isOn, _) => layer.With(setting.Key, isOn ? "on" : "off"),
            };
        }

        return layer;
    }
}
