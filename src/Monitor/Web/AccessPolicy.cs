using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace RealtimePitch.Monitor.Web;

/// <summary>
/// Who may use the monitor. Any page in the user's browser can send requests to 127.0.0.1, so listening there is not enough:
/// Host stops a foreign name that resolves to us, and Origin and Sec-Fetch-Site stop a foreign page that calls us directly.
/// Opened to the network, everything lies under a secret path as well.
/// </summary>
internal sealed class AccessPolicy(bool openToNetwork)
{
    /// <summary>Nothing that is easily mistaken for something else when typed on a tablet; 14 of them are 69 bits.</summary>
    private const string TokenLetters = "abcdefghjkmnpqrstuvwxyz23456789";

    /// <summary>Where the page is: "/" or "/TOKEN/".</summary>
    public string Root { get; } = openToNetwork ? $"/{RandomNumberGenerator.GetString(TokenLetters, 14)}/" : "/";

    public IReadOnlyList<string> Addresses(int port) =>
        [.. (openToNetwork ? NetworkAddresses() : []).Prepend(IPAddress.Loopback).Select(ip => $"http://{ip}:{port}{Root}")];

    /// <summary>Why the request is refused, or null if it is allowed.</summary>
    public string? Refusal(HttpRequest request)
    {
        string host = request.Host.Host.ToLowerInvariant(), path = $"{request.Path.Value}/";
        if (host is not ("127.0.0.1" or "localhost") && !(openToNetwork && IPAddress.TryParse(host, out _)))
        {
            return "This is not the monitor's address. Use the one that rtpitch printed.";
        }

        // A link on another page may open the monitor, since that page learns nothing by it.
        var headers = request.Headers;
        bool opensPage = headers["Sec-Fetch-Dest"] == "document" && path == $"{Root}/";
        bool isForeignSite = headers["Sec-Fetch-Site"].ToString() is not ("" or "none" or "same-origin") && !opensPage;
        if (isForeignSite || (headers.Origin.Count > 0 && headers.Origin != $"http://{request.Host.Value}"))
        {
            return "Other web pages may not use the monitor.";
        }

        bool hasToken = path.Length >= Root.Length && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(path.AsSpan(0, Root.Length)), MemoryMarshal.AsBytes(Root.AsSpan()));
        return hasToken ? null : "Use the whole address that rtpitch printed. Its last part changes with every run.";
    }

    private static IEnumerable<IPAddress> NetworkAddresses() => NetworkInterface.GetAllNetworkInterfaces()
        .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
        .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses, (_, unicast) => unicast.Address)
        .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address));
}
