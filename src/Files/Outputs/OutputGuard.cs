namespace RealtimePitch.Files.Outputs;

/// <summary>
/// Sees to it, before anything is opened, that no output replaces an input or another output.
/// Null paths are skipped; "-" is standard input or output, which a shell may have tied to a file.
/// </summary>
public sealed class OutputGuard
{
    /// <summary>For each file's identity, what is wrong with writing to it.</summary>
    private readonly Dictionary<string, string> taken = [];
    private readonly HashSet<string> inputNames = [];

    /// <exception cref="UsageException">Two of the paths, one of them an output, reach the same file.</exception>
    public static void Check(IEnumerable<string?> inputs, IEnumerable<string?> outputs)
    {
        var guard = new OutputGuard();
        foreach (string? input in inputs)
        {
            guard.Protect(input);
        }

        guard.Claim(outputs);
    }

    /// <summary>
    /// Adds an input; false if that name in that folder is one already. A link to an input is an input of its own.
    /// All inputs come before any output.
    /// </summary>
    public bool Protect(string? input)
    {
        if (input is null || Identify(input, "/dev/stdin") is not { } identity)
        {
            return true;
        }

        taken.TryAdd(identity, $"would replace the input {input}");
        return inputNames.Add($"{Identify(Path.GetDirectoryName(Path.GetFullPath(input)) ?? input, "")}/{Path.GetFileName(input)}");
    }

    /// <exception cref="UsageException">An output is an input, or was claimed before.</exception>
    public void Claim(IEnumerable<string?> outputs)
    {
        foreach (string? output in outputs)
        {
            if (output is not null
                && Identify(output, "/dev/stdout") is { } identity
                && !taken.TryAdd(identity, $"is also the output {output}"))
            {
                throw new UsageException($"the output {output} {taken[identity]}; choose another name");
            }
        }
    }

    /// <summary>Null for what cannot be replaced, such as /dev/null, and for a bad path, which opening will report.</summary>
    private static string? Identify(string path, string standardStream)
    {
        try
        {
            if (path == OutputPaths.StandardOutput)
            {
                return OperatingSystem.IsWindows() ? standardStream : Identify(standardStream, "") ?? standardStream;
            }

            return FileIdentity.IsPipeOrDevice(path) ? null : FileIdentity.Of(path);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return null;
        }
    }
}
