using RealtimePitch.Live.Rig;
using RealtimePitch.Testing;

namespace RealtimePitch.Live;

/// <summary>Changes the buffer from the page, again and again, while the synth plays.</summary>
internal static class BufferChanges
{
    private static readonly int[] Sizes = [256, 1024, 128, 512, 2048, 64, 512, 128, 1024];

    /// <summary>Prints the figures, and returns whether every change took effect, and the server and the notes survived them.</summary>
    public static bool Run(string server, string rtpitch, int changes)
    {
        // A server that fails may spin, which with real-time priority would take a core from all else.
        using AudioRig rig = server == "jack" ? new JackRig(isRealTime: false) : new PipeWireRig();
        var probe = new Probe(rig, Synth.Render(AudioRig.SampleRateHz, 1, new Tone(60, 0.1, 0.6)), repeats: 100_000);
        var live = rig.Start(
            Path.GetFullPath(rtpitch), "live", "--device", Probe.Device, "--connect", "listener", "--synth", "--monitor", "0");
        live.AwaitMessage("Listening");
        using var page = new PageClient(live);
        probe.Play();
        int done = 0;
        for (; done < changes && !rig.Server.HasExited; done++)
        {
            int frames = Sizes[done % Sizes.Length];
            page.Control("buffer", $"{frames}").Wait();
            live.Await($"a period of {frames}", () => rig.Server.HasExited || probe.PeriodFrames == frames);
            Thread.Sleep(100 + (done * 37 % 300));
        }

        if (rig.Server.HasExited)
        {
            Console.WriteLine($"{server} died at change {done}, with status {rig.Server.AwaitExit()}:");
            Console.WriteLine(string.Join('\n', rig.Server.Errors.TakeLast(20)));
            return false;
        }

        string[] ports = [.. rig.ListPorts().Where(port => port.StartsWith("rtpitch-audio:", StringComparison.Ordinal)).Order()];
        if (ports is not ["rtpitch-audio:in_0", "rtpitch-audio:keeps-order", Probe.SynthOutput, "rtpitch-audio:out_1"])
        {
            Console.WriteLine($"on {server} the ports are now {string.Join(", ", ports)}:\n{string.Join('\n', live.Errors.Distinct())}");
            return false;
        }

        var (notes, sounds) = (probe.NoteOns.Count, probe.SoundOnsets.Count);
        probe.Connect(Probe.SynthOutput, Probe.Ear);
        live.Await("notes and sound", () => probe.NoteOns.Count > notes + 1 && probe.SoundOnsets.Count > sounds);
        live.Send(Signal.Terminate);
        int exitCode = live.AwaitExit();
        probe.Finish();
        Console.WriteLine(string.Join('\n', live.Errors.Where(line => line.StartsWith("rtpitch: ", StringComparison.Ordinal)).Distinct()));
        Console.WriteLine($"{server} survived {done} changes, with {probe.Sounding.Count} notes stuck; exit status {exitCode}");
        return exitCode == 0 && probe.Sounding.Count == 0;
    }
}
