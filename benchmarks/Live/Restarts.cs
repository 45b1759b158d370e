using System.Text.Json;
using RealtimePitch.Live.Rig;
using RealtimePitch.Testing;

namespace RealtimePitch.Live;

/// <summary>MPE through a server that is killed once and stopped once, in mid-note. Each note must arrive or count as unsent.</summary>
internal static class Restarts
{
    // No note that is played lasts this long.
    private const double StuckSeconds = 3;

    /// <summary>Prints the figures, and returns whether no note was stuck and none unaccounted for.</summary>
    public static bool Run(string server, string rtpitch, double minutes)
    {
        float[] audio = Synth.Render(AudioRig.SampleRateHz, 60, Enumerable.Range(0, 60).SelectMany(TonesOfSecond));
        using var rig = Venue.Open(server);
        var probe = new Probe(rig, audio, repeats: 1000);
        var live = rig.Start(Path.GetFullPath(rtpitch), "live", "--device", Probe.Device, "--connect", "listener", "--midi-mode", "mpe",
            "--events", "events.jsonl", "--stats", "stats.json");
        live.AwaitMessage("Listening");
        List<Received> received = [], stuck = [];
        foreach (var signal in new[] { Signal.Kill, Signal.Terminate })
        {
            PlayOneThird();
            rig.StopServer(signal);
            Thread.Sleep(500);
            probe.Process.Send(Signal.Kill);
            probe.Process.AwaitExit();

            // The notes that sounded at that moment died with the synth.
            Count(sinceSeconds: probe.Messages.Last().Seconds - StuckSeconds);
            rig.StartServer();
            probe = new Probe(rig, audio, repeats: 1000);
        }

        PlayOneThird();
        live.Send(Signal.Terminate);
        int exitCode = live.AwaitExit();
        Console.WriteLine($"an idle client in the last third: {probe.Finish()}");
        Count(sinceSeconds: double.PositiveInfinity);

        string stats = File.ReadAllText(rig.PathOf("stats.json"));
        using var json = JsonDocument.Parse(stats);
        int unsent = json.RootElement.GetProperty("unsent_notes").GetInt32();
        var decided = File.ReadLines(rig.PathOf("events.jsonl")).Where(line => line.Contains("\"on\"", StringComparison.Ordinal)).ToList();
        Console.WriteLine($"{stats}{string.Join('\n', live.Errors)}");
        stuck.ForEach(note => Console.WriteLine($"stuck: {note}"));
        PrintMissing(decided, received);
        Console.WriteLine($"{server}, {minutes} minutes: {decided.Count} notes decided, {received.Count} received, "
            + $"{unsent} counted as unsent, {stuck.Count} stuck; exit status {exitCode}");
        return stuck.Count == 0 && decided.Count == received.Count + unsent && exitCode == (unsent > 0 ? 1 : 0);

        void PlayOneThird()
        {
            probe.Play();
            Thread.Sleep(TimeSpan.FromMinutes(minutes / 3));
            probe.Process.Await("a note", () => probe.Sounding.Count > 0);
        }

        void Count(double sinceSeconds)
        {
            received.AddRange(probe.NoteOns);
            stuck.AddRange(probe.Sounding.Where(note => note.Seconds < sinceSeconds));
        }
    }

    /// <summary>A note every second, and a chord every fourth.</summary>
    public static IEnumerable<Tone> TonesOfSecond(int second)
    {
        int root = 48 + (second * 7 % 24);
        int[] intervals = second % 4 == 0 ? [0, 4, 7] : [0];
        return intervals.Select(interval => new Tone(root + interval, second + 0.1, 0.6));
    }

    private static void PrintMissing(List<string> decided, List<Received> received)
    {
        int next = 0;
        foreach (string line in decided)
        {
            if (next < received.Count && line.Contains($"\"key\":{received[next].Data1},", StringComparison.Ordinal))
            {
                next++;
            }
            else
            {
                Console.WriteLine($"not received: {line}");
            }
        }
    }
}
