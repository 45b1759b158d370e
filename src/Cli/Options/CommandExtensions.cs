using System.CommandLine;

namespace RealtimePitch.Cli.Options;

internal static class CommandExtensions
{
    /// <summary>Adds an option whose value we parse ourselves, the same in every locale and with our own messages.</summary>
    public static Option<string> AddText(this Command command, string name, string valueName, string description)
    {
        var option = new Option<string>(name) { HelpName = valueName, Description = description };
        command.Add(option);
        return option;
    }

    public static Option<bool> AddSwitch(this Command command, string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Add(option);
        return option;
    }
}
