using System.Globalization;
using RealtimePitch.Live;
using RealtimePitch.Live.Rig;

try
{
    return Run(args);
}
catch (Exception error)
{
    // Only an exception that is caught unwinds the stack, and so ends the rig's servers.
    Console.Error.WriteLine(error);
    return 1;
}

static int Run(string[] args)
{
    switch (args)
    {
        case ["latency", var rtpitch]:
            LatencyBenchmark.Run(rtpitch);
            return 0;
        case ["synth", var rtpitch]:
            SynthBenchmark.Run(rtpitch);
            return 0;
        case ["compare", ("jack" or "pipewire") and var server, .. var builds]:
            LatencyBenchmark.Compare(server, builds);
            return 0;
        case ["restarts", ("jack" or "pipewire") and var server, var rtpitch, var minutes]:
            return Restarts.Run(server, rtpitch, double.Parse(minutes, CultureInfo.InvariantCulture)) ? 0 : 1;
        case ["recital", ("jack" or "pipewire") and var server, var rtpitch, var audio]:
            return Recital.Run(server, rtpitch, audio) ? 0 : 1;
        case ["soak", ("jack" or "pipewire") and var server, var rtpitch, var audio, var minutes]:
            return Soak.Run(server, rtpitch, audio, double.Parse(minutes, CultureInfo.InvariantCulture)) ? 0 : 1;
        case ["stalls", ("jack" or "pipewire") and var server, var rtpitch, var notes, .. var lengths]:
            return Array.ConvertAll(lengths, ms => Stalls.Run(server, rtpitch, Whole(notes), Whole(ms))).All(met => met) ? 0 : 1;
        case ["buffers", ("jack" or "pipewire") and var server, var rtpitch, var changes]:
            return BufferChanges.Run(server, rtpitch, Whole(changes)) ? 0 : 1;
        case ["monitor", var rtpitch, var recording, var rounds]:
            MonitorBenchmark.Run(rtpitch, recording, Whole(rounds));
            return 0;
        case ["cost", var audio, .. var builds]:
            CostBenchmark.Run(audio, builds);
            return 0;
        case ["inputs", var rtpitch, var audio, .. var options]:
            InputsBenchmark.Run(rtpitch, audio, options);
            return 0;
        case ["probe", var audio, var channels, var repeats]:
            ProbeClient.Run(audio, Whole(channels), Whole(repeats));
            return 0;
        case ["idle"]:
            IdleClient.Run();
            return 0;
        default:
            Console.Error.WriteLine("""
                usage: latency|synth RTPITCH | monitor RTPITCH RECORDING ROUNDS | inputs RTPITCH AUDIO.f32 [OPTION...]
                     | cost AUDIO.f32 RTPITCH...
                   or, with jack or pipewire for SERVER:
                       compare SERVER RTPITCH... | restarts SERVER RTPITCH MINUTES | recital SERVER RTPITCH AUDIO.f32
                     | soak SERVER RTPITCH AUDIO.f32 MINUTES | stalls SERVER RTPITCH NOTES MS... | buffers SERVER RTPITCH CHANGES
                """);
            return 2;
    }
}

static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
