using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace RealtimePitch.Monitor.Web;

internal static class Responses
{
    public const string Json = "application/json";

    /// <summary>The key of an item that a request has if its address holds the run's secret.</summary>
    public const string SecretItem = "secret";

    /// <summary>What is private, such as the room's audio, is served only if this is true.</summary>
    public static bool HasSecret(this HttpContext context) => context.Items[SecretItem] is true;

    public static Task Send(this HttpResponse response, string type, byte[] body)
    {
        (response.ContentType, response.ContentLength) = (type, body.Length);
        return response.Body.WriteAsync(body).AsTask();
    }

    public static Task SendJson(this HttpResponse response, Action<Utf8JsonWriter> writeMembers) =>
        response.Send(Json, JsonWriting.ObjectOf(writeMembers));

    public static Task SendDownload(this HttpResponse response, string name, string type, byte[] body)
    {
        response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
        return response.Send(type, body);
    }

    public static Task Refuse(this HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        return response.Send("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(reason));
    }
}
