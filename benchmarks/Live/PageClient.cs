using System.Net.Http.Json;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>Asks of the monitor what its page does, without a browser's load. A request that fails throws.</summary>
internal sealed class PageClient(Child rtpitch) : IDisposable
{
    private const string Announcement = "Monitor: ";

    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = AddressOf(rtpitch) };

    public static Uri AddressOf(Child rtpitch)
    {
        rtpitch.AwaitMessage(Announcement);
        return new(rtpitch.Errors.First(line => line.StartsWith(Announcement, StringComparison.Ordinal))[Announcement.Length..]);
    }

    public async Task Control(string control, string value)
    {
        using var answer = await client.PostAsJsonAsync("control", new { control, value });
        answer.EnsureSuccessStatusCode();
    }

    public Task<byte[]> Download(string route) => client.GetByteArrayAsync(route);

    /// <summary>Reads the feed until told to stop, and returns how many frames came.</summary>
    public async Task<long> ReadFeed(CancellationToken closing)
    {
        using var feed = new StreamReader(await client.GetStreamAsync("feed", CancellationToken.None));
        long count = 0;
        while (!closing.IsCancellationRequested)
        {
            string line = await feed.ReadLineAsync(CancellationToken.None) ?? throw new IOException("The feed broke off.");
            count += line.StartsWith("data: ", StringComparison.Ordinal) ? 1 : 0;
        }

        return count;
    }

    public void Dispose() => client.Dispose();
}
