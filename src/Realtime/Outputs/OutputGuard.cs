using RealtimePitch.Realtime.Files;

namespace RealtimePitch.Realtime.Outputs;

/// <summary>Sees to it, before anything is opened, that no output replaces an input or another output.</summary>
internal static class OutputGuard
{
    /// <summary>Nulls are skipped; "-" is standard input or output, which a shell may have tied to a file.</summary>
    /// <exception cref="UsageException">Two of the paths, one of them an output, reach the same file.</exception>
    public static void Check(IEnumerable<string?> inputs, IEnumerable<string?> outputs)
    {
        var taken = new Dictionary<string, string>();
        foreach (string input in inputs.OfType<string>())
        {
            if (Identify(input, "/dev/stdin") is { } identity)
            {
                taken[identity] = $"would replace the input {input}";
            }
        }

        foreach (string output in outputs.OfType<string>())
        {
            if (Identify(output, "/dev/stdout") is { } identity && !taken.TryAdd(identity, $"is also the output {output}"))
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
