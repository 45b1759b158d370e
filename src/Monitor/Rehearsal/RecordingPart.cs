using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using RealtimePitch.Files;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Takes recordings from the page, one at a time: a new one replaces the last.</summary>
internal sealed class RecordingPart(Player player) : MonitorPart
{
    private const int LongestName = 100;

    private Recording? current;
    private int isReceiving;

    public Recording? Current => Volatile.Read(ref current);

    public override void WriteHello(Utf8JsonWriter json) => json.WriteNumber("maxRecordingBytes", Recording.MaxBytes);

    public override void WriteFrame(Utf8JsonWriter json)
    {
        json.WritePropertyName("recording");
        if (Current is { } recording)
        {
            recording.Write(json);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public override Action<string>? Control(string name) => name == "close-recording" ? _ => Close() : null;

    public override RequestDelegate? Route(string method, string path) => (method, path) is ("POST", "recording") ? Receive : null;

    public override void Dispose()
    {
        Close();
        base.Dispose();
    }

    private void Close() => Interlocked.Exchange(ref current, null)?.Dispose();

    private async Task Receive(HttpContext context)
    {
        string name = string.Concat((context.Request.Query["name"].FirstOrDefault() ?? "the file").EnumerateRunes().Take(LongestName));
        if (context.Request.ContentLength is not <= Recording.MaxBytes)
        {
            await context.Response.Refuse(
                context.Request.ContentLength is null ? StatusCodes.Status411LengthRequired : StatusCodes.Status413PayloadTooLarge,
                $"{name}: the page takes files of a stated length up to {Recording.MaxBytes / 1_000_000_000} GB");
        }
        else if (Interlocked.Exchange(ref isReceiving, 1) == 1)
        {
            await context.Response.Refuse(StatusCodes.Status409Conflict, "another recording is still arriving");
        }
        else
        {
            try
            {
                var recording = await Open(context, name);
                Interlocked.Exchange(ref current, recording)?.Dispose();
                context.Response.StatusCode = StatusCodes.Status204NoContent;
            }
            finally
            {
                isReceiving = 0;
            }
        }
    }

    private async Task<Recording> Open(HttpContext context, string name)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = Recording.MaxBytes;
        FileStream? file = null;
        try
        {
            // Shared, for ffmpeg; and unbuffered, so that a full disk does not fail again as it is closed.
            file = Spool.CreateUnnamed(Path.GetTempPath(), FileShare.ReadWrite | FileShare.Delete, bufferBytes: 0);
            await context.Request.Body.CopyToAsync(file, context.RequestAborted);
            file.Position = 0;
            var recording = new Recording(file, name, player.Settings.Engine);
            file = null;
            return recording;
        }
        catch (Exception error) when (FileErrors.Covers(error) && error is not BadHttpRequestException)
        {
            throw new UsageException($"{name} cannot be kept in {Path.GetTempPath()}: {FileErrors.Cause(error)}");
        }
        finally
        {
            file?.Dispose();
        }
    }
}
