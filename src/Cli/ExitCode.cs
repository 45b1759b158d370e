namespace RealtimePitch.Cli;

internal static class ExitCode
{
    /// <summary>Done, also after Ctrl-C.</summary>
    public const int Done = 0;

    /// <summary>A failure at run time.</summary>
    public const int Failure = 1;

    /// <summary>A wrong call or an unreadable input.</summary>
    public const int Usage = 2;
}
