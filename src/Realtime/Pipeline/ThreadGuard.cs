using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>An exception that nobody caught would end the process with the notes sounding.</summary>
internal sealed class ThreadGuard(AudioFeed feed)
{
    private Exception? failure;

    /// <summary>The first that a thread threw.</summary>
    public Exception? Failure => Volatile.Read(ref failure);

    /// <summary>Starts a thread of the run. If it throws, the run ends as any does: notes are released and files finished.</summary>
    public Thread Start(string name, Action body) => Worker.Start(name, () =>
    {
        try
        {
            body();
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, error, null);
            feed.Complete();
        }
    });
}
