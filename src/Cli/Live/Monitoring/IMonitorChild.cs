namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>One life of the monitor. Disposing ends it, whatever it is doing, and so frees a thread that waits on a pipe.</summary>
internal interface IMonitorChild : IDisposable
{
    /// <summary>Closing it asks the monitor to end.</summary>
    Stream News { get; }

    Stream Orders { get; }
}
