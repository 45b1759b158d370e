using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace RealtimePitch.Testing;

internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    public string[] ErrorLines => Error.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}

/// <summary>
/// A running program whose output is collected. Disposing ends it. A test that needs a missing program is skipped.
/// </summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public Tool(
        string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            Assert.Skip($"{program} is not installed");
        }

        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>The program under test, in the projects that refer to it.</summary>
    public static string Rtpitch =>
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "rtpitch.exe" : "rtpitch");

    public int Id => process.Id;

    public Stream Input => process.StandardInput.BaseStream;

    public string OutputSoFar => Read(output);

    public string ErrorSoFar => Read(error);

    /// <summary>Runs a program that must succeed, and returns its output.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using var tool = new Tool(program, arguments);
        var result = tool.Wait();
        Assert.True(result.ExitCode == 0, $"{program} failed: {result.Error}");
        return result.Output;
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            if (process.HasExited || waited.Elapsed > Patience)
            {
                Assert.True(process.WaitForExit(0) && Wait() is not null && condition(), $"Waited in vain: {ErrorSoFar}");
            }
        }
    }

    public void Signal(string name) => Run("sh", "-c", $"kill -{name} {process.Id}");

    public ToolResult Wait()
    {
        Assert.True(process.WaitForExit(Patience), $"{process.StartInfo.FileName} did not end: {ErrorSoFar}");
        process.WaitForExit(); // Lets the last lines arrive.
        return new(process.ExitCode, OutputSoFar, ErrorSoFar);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
