using System.Runtime.InteropServices;

namespace RealtimePitch.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and a closed terminal into a request to stop, so that notes end and files are finished.
/// </summary>
internal sealed class Interrupt : IDisposable
{
    /// <summary>
    /// A signal this long after the first ends the process. Sooner ones are often the same signal, passed on by a parent.
    /// </summary>
    private const long PatienceMs = 3000;

    // Never disposed: a handler may still be running on the signal thread.
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignalMs;

    public Interrupt() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal),
    ];

    public CancellationToken Token => stop.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext signal)
    {
        long nowMs = Environment.TickCount64;
        Interlocked.CompareExchange(ref firstSignalMs, nowMs, 0);
        signal.Cancel = nowMs - firstSignalMs < PatienceMs;
        stop.Cancel();
    }
}
