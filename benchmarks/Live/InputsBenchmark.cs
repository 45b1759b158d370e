using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>How the cost of <c>rtpitch live</c> grows with its inputs, each of which hears another stretch of one recording.</summary>
internal static class InputsBenchmark
{
    private const int Seconds = 25;

    private static readonly int[] InputCounts = [1, 4, 15];

    private static readonly string[] Figures = ["hop_ms_p50", "hop_ms_p99", "pipeline_ms_p99", "reduced_hops", "dropped_samples"];

    /// <summary>The audio is raw mono floats at the rig's rate.</summary>
    public static void Run(string rtpitch, string audioPath, string[] options)
    {
        float[] audio = [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(audioPath))];
        Console.WriteLine($"| inputs | % of one core | `{string.Join("` | `", Figures)}` |");
        Console.WriteLine($"{string.Concat(Enumerable.Repeat("|---", 2 + Figures.Length))}|");
        foreach (int inputs in InputCounts)
        {
            Listen(Path.GetFullPath(rtpitch), Stagger(audio, inputs), inputs, options);
        }
    }

    private static float[] Stagger(float[] audio, int inputs) =>
    [
        .. Enumerable.Range(0, Seconds * AudioRig.SampleRateHz * inputs)
            .Select(i => audio[((i / inputs) + (i % inputs * (audio.Length / inputs))) % audio.Length]),
    ];

    private static void Listen(string rtpitch, float[] interleaved, int inputs, string[] options)
    {
        using var rig = new JackRig();
        var probe = new Probe(rig, interleaved, inputs);
        string channels = string.Join(',', Enumerable.Range(1, inputs));
        var live = rig.Start(rtpitch, ["live", "--device", Probe.Device, "--channel", channels, "--stats", "stats.json", .. options]);
        live.AwaitMessage("Listening");
        probe.Connect("rtpitch:rtpitch");
        var (clock, cpuBefore) = (Stopwatch.StartNew(), live.CpuTime);
        probe.PlayToEnd();
        double coreShare = (live.CpuTime - cpuBefore) / clock.Elapsed;
        live.Send(Signal.Terminate);
        live.AwaitExit();

        var stats = JsonElement.Parse(File.ReadAllText(rig.PathOf("stats.json")));
        var row = Figures.Select(name => $"{stats.GetProperty(name).GetDouble():0.##}");
        Console.WriteLine($"| {inputs} | {100 * coreShare:F1} | {string.Join(" | ", row)} |");
    }
}
