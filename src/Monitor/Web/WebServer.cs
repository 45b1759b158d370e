using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using RealtimePitch.Files;

namespace RealtimePitch.Monitor.Web;

/// <summary>
/// Kestrel without ASP.NET Core's host, which would take over Ctrl-C, log to the terminal, and let environment variables or a
/// stray appsettings.json change where we listen.
/// </summary>
internal sealed class WebServer : IHttpApplication<HttpContext>, IDisposable
{
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(300);

    private readonly Connections connections = new();
    private readonly KestrelServer kestrel;
    private readonly RequestDelegate serve;

    /// <exception cref="UsageException">The port cannot be had.</exception>
    public WebServer(int port, bool openToNetwork, RequestDelegate serve)
    {
        this.serve = serve;
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxRequestBodySize = 32 << 10; // A full set list.
        ListenOptions? endpoint = null;
        var address = openToNetwork ? IPAddress.Any : IPAddress.Loopback;
        options.Listen(address, port, listen =>
        {
            (endpoint = listen).Protocols = HttpProtocols.Http1;
            listen.Use(next => connection => connections.Admit(connection, next));
        });
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        kestrel = new(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            kestrel.Dispose();
            string cause = error.InnerException is AddressInUseException
                ? "it is in use, perhaps by another rtpitch"
                : error.Message;
            throw new UsageException(
                $"the monitor cannot have port {port}: {cause}; name another after --monitor, or 0 for any free one");
        }

        Port = endpoint!.IPEndPoint!.Port;
    }

    public int Port { get; }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context) => connections.Serve(context, serve);

    public void DisposeContext(HttpContext context, Exception? exception)
    {
        // A context holds nothing of ours, and Kestrel has already answered an exception with a status.
    }

    /// <summary>Lets browsers have their last frames, but does not wait for one that has stalled.</summary>
    public void Dispose()
    {
        using var patience = new CancellationTokenSource(ClosingPatience);
        kestrel.StopAsync(patience.Token).GetAwaiter().GetResult();
        kestrel.Dispose();
    }
}
