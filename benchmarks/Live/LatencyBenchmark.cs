using RealtimePitch.Live.Rig;
using RealtimePitch.Testing;

namespace RealtimePitch.Live;

/// <summary>Audio in to MIDI out on JACK's own clock, for single plucked notes, beside aubio.</summary>
internal static class LatencyBenchmark
{
    private const int LowestKey = 40;
    private const int Keys = 37;
    private const double SecondsPerNote = 0.6;

    public static void Run(string rtpitch)
    {
        // Every key from E2 to E5 twice, shuffled, and at times that fall anywhere in a period and in a hop.
        var random = new Random(1);
        int[] keys = [.. Enumerable.Range(0, 2 * Keys).Select(i => LowestKey + (i % Keys))];
        random.Shuffle(keys);
        Tone[] tones = [.. keys.Select((key, i) => new Tone(key, 1 + (i * SecondsPerNote) + (0.05 * random.NextDouble()), 0.4, 0.4, 0.8))];
        float[] audio = Synth.Render(JackRig.SampleRateHz, 2 + (tones.Length * SecondsPerNote), tones);

        Console.WriteLine("| program | right notes | other note-ons | median ms | 90th percentile ms | an idle client meanwhile |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (string options in new[] { "", "--preset guitar", "--preset guitar --latency fast" })
        {
            Measure($"rtpitch live {options}".Trim(), tones, audio, (rig, probe) =>
            {
                string[] arguments = ["live", "--device", Probe.Device, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
                rig.Start(Path.GetFullPath(rtpitch), arguments).AwaitMessage("Listening");
                probe.Connect("rtpitch:rtpitch");
            });
        }

        Measure("aubionotes -j", tones, audio, (rig, probe) =>
        {
            rig.Start("aubionotes", "-j");
            probe.Connect("probe:out_1", "aubio:in_1");
            probe.Connect("aubio:midi_out_1");
        });
    }

    private static void Measure(string title, Tone[] tones, float[] audio, Action<JackRig, Probe> start)
    {
        using var rig = new JackRig();
        var probe = new Probe(rig, audio);
        start(rig, probe);
        probe.PlayToEnd();
        string punctuality = probe.Finish();
        var lags = Lags.Measure(tones, probe.NoteOns);
        Console.WriteLine($"| `{title}` | {lags.Count} of {tones.Length} | {probe.NoteOns.Count - lags.Count} "
            + $"| {lags.Percentile(0.5):F1} | {lags.Percentile(0.9):F1} | {punctuality} |");
    }
}
