using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.Jack;

/// <summary>A connection from or to a port of ours, which breaks when the other leaves. Needs a <see cref="DriverScope"/>.</summary>
internal sealed class JackLink : IDisposable
{
    // While it changes its period, PipeWire says of ports that stay that they have left.
    private const double AbsenceSeconds = 0.5;

    private readonly JackClient client;
    private readonly string theirName;
    private readonly nint theirs;
    private readonly (string Source, string Destination) ends;
    private long leftTicks;
    private volatile bool isBroken;

    public JackLink(JackClient client, nint ours, string theirName, bool isOursInput)
    {
        (this.client, this.theirName, theirs) = (client, theirName, client.FindPort(theirName));
        ends = isOursInput ? (theirName, client.NameOf(ours)) : (client.NameOf(ours), theirName);
        client.PortLeft += OnPortLeft;
        if (ours == 0 || !client.TryConnect(ends.Source, ends.Destination))
        {
            isBroken = true;
        }
    }

    /// <summary>Also if it could not be made. Any thread, in or out of a scope.</summary>
    public bool IsBroken => isBroken;

    public bool CheckAlive()
    {
        if (!isBroken && Volatile.Read(ref leftTicks) is not 0 and long ticks)
        {
            if (client.FindPort(theirName) == theirs && client.TryConnect(ends.Source, ends.Destination))
            {
                Interlocked.CompareExchange(ref leftTicks, 0, ticks);
            }
            else
            {
                isBroken = Ticks.SecondsSince(ticks) > AbsenceSeconds;
            }
        }

        return !isBroken;
    }

    /// <summary>The connection itself goes with our port.</summary>
    public void Dispose() => client.PortLeft -= OnPortLeft;

    private void OnPortLeft(nint port)
    {
        if (port == theirs)
        {
            Volatile.Write(ref leftTicks, Ticks.Now);
            isBroken |= !client.Server.Library.IsPipeWire;
        }
    }
}
