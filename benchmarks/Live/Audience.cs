using System.Collections.Concurrent;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>
/// Three pages' worth of requests: each reads the feed, and one also fetches the report every two seconds, a download every ten and
/// changes a setting every fifteen.
/// </summary>
internal sealed class Audience : IDisposable
{
    private const int Pages = 3;

    private static readonly string[] Downloads = ["recent.mid?tempo=auto", "recent.mid"];

    private static readonly (string Control, string Value)[] Changes =
    [
        ("transpose", "2"), ("midiMode", "mpe"), ("scale", "A minor"), ("synth", "true"), ("preset", "general"), ("bends", "steps"),
        ("latency", "fast"), ("transpose", "0"), ("midiMode", "single"), ("scale", "chromatic"), ("synth", "false"),
        ("preset", "guitar"), ("bends", "follow"), ("latency", "balanced"),
    ];

    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentQueue<string> failures = new();
    private readonly PageClient page;
    private readonly Task[] tasks;
    private long frames;
    private int downloads;
    private int changes;

    public Audience(Child rtpitch)
    {
        page = new(rtpitch);
        tasks = [.. Enumerable.Range(0, Pages).Select(_ => Watch()), Poll()];
    }

    public bool HasFailed => !failures.IsEmpty;

    /// <summary>Stops, and says what it got.</summary>
    public string Finish()
    {
        closing.Cancel();
        Task.WaitAll(tasks);
        return $"{Pages} pages read {frames} frames; {downloads} downloads, {changes} changes of settings, {failures.Count} failures"
            + string.Concat(failures.Distinct().Take(10).Select(failure => $"\n  {failure}"));
    }

    public void Dispose()
    {
        page.Dispose();
        closing.Dispose();
    }

    // A page whose feed breaks off opens it again.
    private async Task Watch()
    {
        while (!closing.IsCancellationRequested)
        {
            await Try("the feed", async () => Interlocked.Add(ref frames, await page.ReadFeed(closing.Token)));
            await Task.Delay(1000);
        }
    }

    private async Task Poll()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (int seconds = 1; await timer.WaitForNextTickAsync() && !closing.IsCancellationRequested; seconds++)
        {
            if (seconds % 2 == 0)
            {
                await Try("the report", () => page.Download("intonation.json"));
            }

            if (seconds % 10 == 0 && Downloads[downloads++ % Downloads.Length] is var route)
            {
                await Try(route, () => page.Download(route));
            }

            if (seconds % 15 == 0 && Changes[changes++ % Changes.Length] is var (control, value))
            {
                await Try($"{control} {value}", () => page.Control(control, value));
            }
        }
    }

    private async Task Try(string what, Func<Task> request)
    {
        try
        {
            await request();
        }
        catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
        {
            failures.Enqueue($"{what}: {error.Message}");
        }
    }
}
