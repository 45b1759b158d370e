using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Monitor.Web;

/// <summary>
/// Who may use the monitor. Any page in the user's browser can send requests to 127.0.0.1, so listening there is not enough:
/// Host stops a foreign name that resolves to us, and Origin and Sec-Fetch-Site stop a foreign page that calls us directly.
/// The page also lies under a secret path, which private routes need; opened to the network, it lies only there.
/// </summary>
internal sealed class AccessPolicy(bool openToNetwork, string secret)
{
    private readonly string secretRoot = $"/{secret}/";

    /// <summary>This computer's, as others on the network know it.</summary>
    public static IEnumerable<IPAddress> NetworkAddresses() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
        .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address));

    public bool HasSecret(HttpRequest request) => $"{request.Path.Value}/" is var path && path.Length >= secretRoot.Length
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(path.AsSpan(0, secretRoot.Length)), MemoryMarshal.AsBytes(secretRoot.AsSpan()));

    /// <summary>
    /// Where the request's page is: "/" or "/SECRET/". On this computer an earlier run's secret counts as none, so that its page
    /// carries on with the next run.
    /// </summary>
    public static string RootOf(HttpRequest request) =>
        request.Path.Value?.Split('/') is [_, var first, ..] && RunSecret.CouldBe(first) ? $"/{first}/" : "/";

    /// <summary>Why the request is refused, or null if it is allowed.</summary>
    public string? Refusal(HttpRequest request)
    {
        string host = request.Host.Host.ToLowerInvariant();
        if (host is not ("127.0.0.1" or "localhost") && !(openToNetwork && IPAddress.TryParse(host, out _)))
        {
            return "This is not the monitor's address. Use the one that rtpitch printed.";
        }

        // A link on another page may open the monitor, since that page learns nothing by it.
        var headers = request.Headers;
        bool opensPage = headers["Sec-Fetch-Dest"] == "document" && request.Path.Value == RootOf(request);
        bool isForeignSite = headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin") && !opensPage;
        if (isForeignSite || (headers.Origin.Count > 0 && headers.Origin != $"http://{request.Host.Value}"))
        {
            return "Other web pages may not use the monitor.";
        }

        return !openToNetwork || HasSecret(request)
            ? null
            : "Use the whole address that rtpitch printed. Its last part changes with every run.";
    }
}
