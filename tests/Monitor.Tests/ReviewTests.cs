using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Numerics;
using System.Text;
using System.Text.Json;
using NAudio.Wave;
using static RealtimePitch.Monitor.Tests.MonitoredReplay;

namespace RealtimePitch.Monitor.Tests;

/// <summary>Looking back, as the page asks for it.</summary>
public sealed class ReviewTests : IDisposable
{
    private readonly MonitoredReplay replay = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        client.Dispose();
        replay.Dispose();
    }

    [Fact]
    public async Task TheRoomIsHeardOnlyWithTheSecretAndNotOnceItIsSwitchedOff()
    {
        await Until(() => Get("audio.wav?from=1").Result.IsSuccessStatusCode);
        using var withoutSecret = await client.GetAsync(new Uri(replay.Address, "audio.wav"), Cancel);
        Assert.Equal(HttpStatusCode.Forbidden, withoutSecret.StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await Get("audio.wav?from=2&to=1")).StatusCode);

        await Control("keep-audio", "off");
        Assert.Equal(HttpStatusCode.NotFound, (await Get("audio.wav")).StatusCode);
        await Control("keep-audio", "on");
        Assert.Equal(HttpStatusCode.NotFound, (await Get("audio.wav?to=1")).StatusCode);
    }

    [Fact]
    public async Task ARecordingGivesItsReportItsAudioAndEachPlayersNotes()
    {
        using var sent = await Drop("../../<b>duet</b>.wav", WavBytes.Of(RateHz, Duet));
        Assert.Equal(HttpStatusCode.NoContent, sent.StatusCode);
        await Until(() => Report().Result.GetProperty("players").GetArrayLength() == 2);

        var players = (await Report()).GetProperty("players").EnumerateArray().ToDictionary(
            player => player.GetProperty("by_note")[0].GetProperty("key").GetInt32());
        Assert.Equal(20, players[Treble].GetProperty("cents").GetDouble() - players[Bass].GetProperty("cents").GetDouble(), 3.0);
        Assert.Contains("&lt;b&gt;duet", await (await Get("report.html?take=recording")).Content.ReadAsStringAsync(Cancel));
        Assert.Equal((true, true), await Heard("audio.wav?take=recording&from=0.5&to=1.5"));
        Assert.Equal((true, false), await Heard("audio.wav?take=recording&from=0.1&to=0.3"));
        Assert.Equal(
            (false, true), await Heard($"notes.wav?take=recording&from=0.5&to=1.5&stream={players[Treble].GetProperty("stream")}"));

        await Control("close-recording", "");
        Assert.Equal(HttpStatusCode.NotFound, (await Get("report.json?take=recording")).StatusCode);
    }

    [Fact]
    public async Task AFileThatIsNoAudioOrTooLargeIsRefusedByName()
    {
        using var text = await Drop("parts.txt", "Violin I, bar 12: up bow"u8.ToArray());
        Assert.Equal(HttpStatusCode.BadRequest, text.StatusCode);
        Assert.StartsWith("parts.txt: ", await text.Content.ReadAsStringAsync(Cancel));

        // The answer comes before any of the body.
        using var socket = new TcpClient(replay.Address.Host, replay.Address.Port);
        await socket.GetStream().WriteAsync(
            Encoding.ASCII.GetBytes($"POST /recording HTTP/1.1\r\nHost: {replay.Address.Authority}\r\nContent-Length: 1000000001\r\n\r\n"),
            Cancel);
        Assert.Contains(" 413 ", await new StreamReader(socket.GetStream()).ReadLineAsync(Cancel));
    }

    /// <summary>Whether the bass and the treble are in a WAV file, by a Fourier sum at each one's pitch.</summary>
    private async Task<(bool, bool)> Heard(string route)
    {
        using var file = new WaveFileReader(await (await Get(route)).Content.ReadAsStreamAsync(Cancel));
        float[] samples = new float[file.SampleCount];
        Assert.Equal(samples.Length, file.ToSampleProvider().Read(samples));
        bool Has(double pitch) => samples.Index().Aggregate(Complex.Zero, (sum, each) => sum + Complex.FromPolarCoordinates(
            each.Item, Math.Tau * Synth.Hz(pitch) * each.Index / file.WaveFormat.SampleRate)).Magnitude > 0.04 * samples.Length;
        return (Has(Bass), Has(Treble + 0.2));
    }

    private Task<HttpResponseMessage> Get(string route) => client.GetAsync(new Uri(replay.SecretAddress, route), Cancel);

    private async Task<JsonElement> Report() =>
        await (await Get("report.json?take=recording")).Content.ReadFromJsonAsync<JsonElement>(Cancel);

    private Task<HttpResponseMessage> Drop(string name, byte[] file) =>
        client.PostAsync(new Uri(replay.Address, $"recording?name={Uri.EscapeDataString(name)}"), new ByteArrayContent(file), Cancel);

    private async Task Control(string control, string value) =>
        (await client.PostAsJsonAsync(new Uri(replay.Address, "control"), new { control, value }, Cancel)).EnsureSuccessStatusCode();
}
