using System.Runtime.ExceptionServices;

namespace RealtimePitch.Devices;

/// <summary>
/// Carries an exception out of a driver's callback, where it would abort the process with its notes sounding and its files unfinished,
/// to the thread that watches the device.
/// </summary>
internal sealed class CallbackFault
{
    private Exception? first;

    public void Keep(Exception error) => Interlocked.CompareExchange(ref first, error, null);

    public void ThrowIfAny()
    {
        if (Volatile.Read(ref first) is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
        }
    }
}
