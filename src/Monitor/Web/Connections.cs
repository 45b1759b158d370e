using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;

namespace RealtimePitch.Monitor.Web;

/// <summary>
/// Bounds the open connections without ever turning a new one away, since that may be the one that brings a panic. The one that has
/// been idle the longest makes room; if all are busy, the one whose request is the oldest. A page connects again by itself.
/// </summary>
internal sealed class Connections
{
    public const int Most = 100;

    private readonly Dictionary<string, Use> open = [];
    private readonly Lock guard = new();
    private long clock;

    public async Task Admit(ConnectionContext connection, ConnectionDelegate serve)
    {
        Use? evicted = null;
        lock (guard)
        {
            if (open.Count >= Most)
            {
                open.Remove(open.MinBy(other => (other.Value.IsBusy, other.Value.Since)).Key, out evicted);
            }

            open[connection.ConnectionId] = new(connection, IsBusy: false, clock++);
        }

        evicted?.Connection.Abort();
        try
        {
            await serve(connection);
        }
        finally
        {
            lock (guard)
            {
                open.Remove(connection.ConnectionId);
            }
        }
    }

    public async Task Serve(HttpContext context, RequestDelegate serve)
    {
        Mark(context, isBusy: true);
        try
        {
            await serve(context);
        }
        finally
        {
            Mark(context, isBusy: false);
        }
    }

    private void Mark(HttpContext context, bool isBusy)
    {
        lock (guard)
        {
            if (open.TryGetValue(context.Connection.Id, out var use))
            {
                open[context.Connection.Id] = use with { IsBusy = isBusy, Since = clock++ };
            }
        }
    }

    private sealed record Use(ConnectionContext Connection, bool IsBusy, long Since);
}
