using System.Buffers;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Files;

namespace RealtimePitch.Monitor.Web;

/// <summary>Answers requests: the page and its assets, the feed of frames, and the parts' controls and routes.</summary>
/// <param name="access">Who may ask.</param>
/// <param name="log">What the feed is read from.</param>
/// <param name="started">A request that comes before the first frame waits for it.</param>
internal sealed class Routes(AccessPolicy access, FrameLog log, Task<MonitorPart[]> started)
{
    private static readonly TimeSpan FeedPeriod = TimeSpan.FromMilliseconds(40);

    private int feeds;

    public bool HasBeenOpened { get; private set; }

    public bool IsWatched => Volatile.Read(ref feeds) > 0;

    public async Task Serve(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        response.Headers["Referrer-Policy"] = "same-origin";
        if (access.Refusal(request) is { } refusal)
        {
            await response.Refuse(StatusCodes.Status403Forbidden, refusal);
            return;
        }

        var (path, root) = (request.Path.Value ?? "", AccessPolicy.RootOf(request));
        if (path.Length < root.Length)
        {
            // The page's links are relative, so its address needs the final slash.
            response.Redirect(root);
            return;
        }

        context.Items[Responses.SecretItem] = access.HasSecret(request);
        try
        {
            await Answer(context, path[root.Length..], await started);
        }
        catch (Exception error) when (!response.HasStarted && error is FormatException or ArgumentException or UsageException)
        {
            await response.Refuse(StatusCodes.Status400BadRequest, error.Message);
        }
        catch (IOException error) when (!response.HasStarted && error is not BadHttpRequestException)
        {
            await response.Refuse(StatusCodes.Status409Conflict, error.Message);
        }
    }

    private static Task SendAsset(HttpResponse response, string name)
    {
        using var asset = typeof(Routes).Assembly.GetManifestResourceStream(name);
        if (asset is null)
        {
            return response.Refuse(StatusCodes.Status404NotFound, "There is no such page.");
        }

        var body = new byte[asset.Length];
        asset.ReadExactly(body);
        string type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };
        return response.Send($"{type}; charset=utf-8", body);
    }

    /// <summary>Takes {"control": NAME, "value": TEXT}. No form on another page can send JSON's content type.</summary>
    private static async Task TakeControl(HttpRequest request, HttpResponse response, MonitorPart[] parts)
    {
        if (!request.HasJsonContentType())
        {
            await response.Refuse(StatusCodes.Status415UnsupportedMediaType, "A control is sent as application/json.");
            return;
        }

        var (name, value) = await ReadControl(request);
        parts.ControlNamed(name)(value);
        response.StatusCode = StatusCodes.Status204NoContent;
    }

    private static async Task<(string Name, string Value)> ReadControl(HttpRequest request)
    {
        try
        {
            using var body = await JsonDocument.ParseAsync(request.Body);
            var control = body.RootElement;
            return (control.GetProperty("control").ToString(), control.TryGetProperty("value", out var given) ? given.ToString() : "");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new FormatException("""A control looks like {"control": "transpose", "value": "2"}.""");
        }
    }

    private Task Answer(HttpContext context, string path, MonitorPart[] parts) => (context.Request.Method, path) switch
    {
        ("GET", "") => SendAsset(context.Response, "index.html"),
        ("GET", "feed") => SendFeed(context.Response, parts, context.RequestAborted),
        ("POST", "control") => TakeControl(context.Request, context.Response, parts),
        var (method, _) when parts.RouteFor(method, path) is { } route => route(context),
        ("GET", _) => SendAsset(context.Response, path),
        _ => context.Response.Refuse(StatusCodes.Status405MethodNotAllowed, "That method is not used here."),
    };

    /// <summary>A browser that falls behind the log is dropped. It retries a lost feed after a second, and starts afresh.</summary>
    private async Task SendFeed(HttpResponse response, MonitorPart[] parts, CancellationToken gone)
    {
        HasBeenOpened = true;
        response.ContentType = "text/event-stream";
        await response.StartAsync(CancellationToken.None);
        byte[] hello = JsonWriting.ObjectOf(json => Array.ForEach(parts, part => part.WriteHello(json)));
        response.BodyWriter.Write([.. "retry: 1000\nevent: hello\ndata: "u8, .. hello, .. "\n\n"u8]);
        Interlocked.Increment(ref feeds);
        try
        {
            await Follow(response, gone);
        }
        finally
        {
            Interlocked.Decrement(ref feeds);
        }
    }

    private async Task Follow(HttpResponse response, CancellationToken gone)
    {
        using var timer = new PeriodicTimer(FeedPeriod);
        long cursor = FrameLog.Beginning;
        for (bool wasComplete = false; !wasComplete && !gone.IsCancellationRequested;)
        {
            await timer.WaitForNextTickAsync(CancellationToken.None);
            wasComplete = log.IsComplete;
            if (!log.TryCopy(ref cursor, response.BodyWriter))
            {
                return;
            }

            await response.BodyWriter.FlushAsync(CancellationToken.None);
        }
    }
}
