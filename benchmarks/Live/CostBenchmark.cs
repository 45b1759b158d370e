using System.Diagnostics;
using System.Runtime.InteropServices;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>The whole process's share of a core while it listens on JACK, in turn with <c>aubionotes -j</c>.</summary>
internal static class CostBenchmark
{
    private const int Seconds = 20;
    private const int Rounds = 3;

    /// <summary>The audio is raw mono floats at the rig's rate.</summary>
    public static void Run(string audioPath, string[] builds)
    {
        float[] audio = [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(audioPath))[..(Seconds * AudioRig.SampleRateHz)]];
        string[] programs = ["aubionotes", .. builds.Select(Path.GetFullPath)];
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(programs, program => CoreShare(program, audio)))];
        double Median(int program) => rounds.Select(round => round[program]).Order().ElementAt(Rounds / 2);
        Console.WriteLine("| program | % of one core | times aubio's |\n|---|---|---|");
        for (int i = 0; i < programs.Length; i++)
        {
            string title = i == 0 ? "aubionotes -j" : $"{(builds.Length > 1 ? builds[i - 1] : "rtpitch")} live --preset guitar";
            Console.WriteLine($"| `{title}` | {100 * Median(i):F2} | {Median(i) / Median(0):F2} |");
        }
    }

    private static double CoreShare(string program, float[] audio)
    {
        using var rig = new JackRig();
        var probe = new Probe(rig, audio);
        bool isPeer = program == "aubionotes";
        var listener = isPeer ? rig.Start(program, "-j") : rig.Start(program, "live", "--device", Probe.Device, "--preset", "guitar");
        if (isPeer)
        {
            probe.Connect("probe:out_1", "aubio:in_1");
        }
        else
        {
            listener.AwaitMessage("Listening");
        }

        probe.Connect(isPeer ? "aubio:midi_out_1" : "rtpitch:rtpitch");
        var (clock, cpuBefore) = (Stopwatch.StartNew(), listener.CpuTime);
        probe.PlayToEnd();
        return (listener.CpuTime - cpuBefore) / clock.Elapsed;
    }
}
