using RealtimePitch.Devices.Jack;
using RealtimePitch.Devices.RtMidi;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Devices.Windows;

namespace RealtimePitch.Devices;

/// <summary>
/// Says when to try again for a port or an output that cannot be had. A failed attempt makes garbage, so a wait that lasts a whole
/// concert tries only when the system's ports have changed, and otherwise ever more seldom. For one thread; makes no garbage itself.
/// </summary>
public sealed class Retry
{
    private const double QuietShare = 0.25;
    private const double LongestSeconds = 60;

    private int fingerprint;
    private long? changedTicks;
    private long triedTicks;

    /// <summary>The next attempt is due at once.</summary>
    public void Reset() => changedTicks = null;

    /// <summary>If so, the caller is taken to try.</summary>
    public bool IsDue()
    {
        int now = HashCode.Combine(JackServer.Changes, OperatingSystem.IsWindows()
            ? HashCode.Combine(WindowsMidiNames.Survey(isInput: true), WindowsMidiNames.Survey(isInput: false))
            : RtMidiClient.Fingerprint());
        if (now != fingerprint || changedTicks is null)
        {
            (fingerprint, changedTicks) = (now, Ticks.Now);
        }
        else if (Ticks.SecondsSince(triedTicks) < Math.Min(LongestSeconds, QuietShare * Ticks.SecondsSince(changedTicks.Value)))
        {
            return false;
        }

        triedTicks = Ticks.Now;
        return true;
    }
}
