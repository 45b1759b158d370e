using System.CommandLine;
using System.CommandLine.Help;
using RealtimePitch.Devices;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli;

/// <summary>Parses and runs a call, and turns whatever goes wrong into one line and an exit code.</summary>
internal static class CommandRunner
{
    public static int Run(RootCommand root, string[] arguments)
    {
        try
        {
            root.Options.OfType<HelpOption>().Single().Action = new Help();

            // A file's name may begin with '@', so there are no response files.
            var parser = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            var call = root.Parse(arguments.Length > 0 ? arguments : ["--help"], parser);
            RefuseMistakes(call);
            int code = call.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return arguments.Length > 0 ? code : ExitCode.Usage;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    /// <summary>Prints an error and returns its exit code. Setting RTPITCH_DEBUG adds the stack trace.</summary>
    public static int Report(Exception error)
    {
        Messages.Error(Explain(error));
        if (Environment.GetEnvironmentVariable("RTPITCH_DEBUG") is not null)
        {
            Console.Error.WriteLine(error);
        }

        return error is UsageException ? ExitCode.Usage : ExitCode.Failure;
    }

    /// <summary>Errors that we foresaw carry their own words. The runtime's would tell a user nothing.</summary>
    private static string Explain(Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException =>
            $"a file that the program needs cannot be opened: {FileErrors.Cause(error)}",
        UsageException or DeviceException or IOException or InvalidDataException => error.Message,
        FormatException or ArgumentException { ParamName: null } => error.Message,
        OutOfMemoryException => "there is not enough memory",
        _ => $"a fault in the program stopped it ({error.GetType().Name}); please report what it prints with RTPITCH_DEBUG=1 set",
    };

    private static void RefuseMistakes(ParseResult call)
    {
        var command = call.CommandResult.Command;
        if (command is RootCommand && call.Errors.Count > 0 && call.UnmatchedTokens is [var typed, ..])
        {
            throw new UsageException(Spelling.Unknown("command", typed, [.. command.Subcommands.Select(known => known.Name)]));
        }

        // The parser takes an unknown option for a file's name.
        foreach (var token in call.Tokens.TakeWhile(token => token.Value != "--"))
        {
            if (token.Type == System.CommandLine.Parsing.TokenType.Argument && token.Value is ['-', '-' or > '9', ..])
            {
                string nearest =
                    Spelling.Nearest(token.Value.Split('=')[0], [.. command.Options.Select(known => known.Name), "--help"]);
                throw new UsageException($"unknown option {Spelling.Quote(token.Value)}; did you mean '{nearest}'?");
            }
        }

        if (call.Errors is [var first, ..])
        {
            string help = command is RootCommand ? "rtpitch --help" : $"rtpitch {command.Name} --help";
            throw new UsageException($"{first.Message} See '{help}'.");
        }
    }
}
