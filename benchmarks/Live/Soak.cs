using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>
/// A concert's length of <c>rtpitch live</c> on a guitar recording, with an <see cref="Audience"/> and every output file, beside an
/// <see cref="IdleClient"/>. The playing pauses every half minute, and whatever sounds at the end of a pause is stuck.
/// </summary>
internal static class Soak
{
    private const double MostPipelineMs = 10;
    private const int PieceSeconds = 30;
    private const int RestSeconds = 3;

    private static readonly string[] Outputs =
    [
        "--record", "take.wav", "-o", "take.mid", "--sent", "sent.mid", "--notes", "notes.csv", "--pitches", "pitches.csv",
        "--events", "events.jsonl", "--report", "report.html", "--stats", "stats.json",
    ];

    /// <summary>Loops raw mono floats at the rig's rate. Prints the figures, and returns whether the bars were met.</summary>
    public static bool Run(string server, string rtpitch, string audioPath, double minutes)
    {
        int pieces = (int)Math.Ceiling(60 * minutes / PieceSeconds);
        float[] audio = WithRests(audioPath, pieces);
        int repeats = (int)Math.Ceiling((double)pieces * PieceSeconds * AudioRig.SampleRateHz / audio.Length);
        double seconds = (double)repeats * audio.Length / AudioRig.SampleRateHz;
        using var rig = Venue.Open(server);
        var probe = new Probe(rig, audio, repeats: repeats);
        var idle = rig.StartOwn("idle");
        probe.Connect("probe:out_1", IdleClient.Input);
        string[] options = ["--device", Probe.Device, "--connect", "listener", "--preset", "guitar", "--monitor", "0"];
        var live = rig.Start(Path.GetFullPath(rtpitch), ["live", .. options, .. Outputs]);
        live.AwaitMessage("Listening");
        using var audience = new Audience(live);
        probe.Stamp();
        probe.Play();
        List<double> megabytes = [];
        for (; !probe.HasPlayed && !live.HasExited && !rig.Server.HasExited; Thread.Sleep(2000))
        {
            megabytes.Add(live.ResidentMegabytes - live.SharedMegabytes);
        }

        Console.WriteLine(audience.Finish());
        live.Send(Signal.Terminate);
        int exitCode = live.AwaitExit();
        idle.Input.Close();
        idle.AwaitExit();
        Console.WriteLine($"{string.Join('\n', live.Errors)}\nthe probe: {probe.Finish()}");

        var rests = Enumerable.Range(1, (int)(seconds / PieceSeconds)).Select(piece => (piece * PieceSeconds) - 0.1);
        var stuck = StuckNotes.Find(probe.Messages, rests).ToList();
        stuck.ForEach(Console.WriteLine);
        var stats = JsonElement.Parse(File.ReadAllText(rig.PathOf("stats.json")));
        double Stat(string name) => stats.GetProperty(name).GetDouble();
        double LostMs(long cycles) => 1000 * seconds * (probe.PlayedCycles - cycles) / probe.PlayedCycles;
        double lostMs = LostMs(CountCycles(rig.PathOf("take.wav"))) + (1000 * Stat("dropped_samples") / AudioRig.SampleRateHz);
        double idleLostMs = LostMs(long.Parse(idle.Output.Last(), CultureInfo.InvariantCulture));
        var files = Outputs.Where(name => name[0] != '-').Select(name => new FileInfo(rig.PathOf(name))).ToList();
        Console.WriteLine($"""
            {stats}
            files: {string.Join(", ", files.Select(file => $"{file.Name} {(file.Exists ? file.Length : 0)}"))}
            the player's own memory: {megabytes[megabytes.Count / 10]:F0} MB after a tenth, {megabytes.Max():F0} MB at most
            {server}, {seconds / 60:F1} minutes: {probe.NoteOns.Count} notes, {stuck.Count} stuck; exit status {exitCode}
            {Stat("collections")} collections; audio lost: {lostMs:F0} ms, and {idleLostMs:F0} ms by the idle client
            """);
        return exitCode == 0 && stuck.Count == 0 && probe.NoteOns.Count > 0 && !audience.HasFailed && Stat("collections") == 0
            && lostMs <= idleLostMs && Stat("pipeline_ms_p99") <= MostPipelineMs
            && files.TrueForAll(file => file is { Exists: true, Length: > 0 });
    }

    private static float[] WithRests(string audioPath, int mostPieces)
    {
        float[] recording = [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(audioPath))];
        int playing = (PieceSeconds - RestSeconds) * AudioRig.SampleRateHz;
        return [.. recording.Chunk(playing).Take(mostPieces).SelectMany(piece =>
            piece.Select(CycleStamps.Blank).Concat(new float[(PieceSeconds * AudioRig.SampleRateHz) - piece.Length]))];
    }

    private static long CountCycles(string takePath)
    {
        using var take = File.OpenRead(takePath);
        byte[] block = new byte[1 << 20];
        take.Position = block.AsSpan(0, take.Read(block)).IndexOf("data"u8) + 8;
        CycleStamps stamps = default;
        while (take.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) is > 0 and int length)
        {
            stamps.Read(MemoryMarshal.Cast<byte, float>(block.AsSpan(0, length)));
        }

        return stamps.Count;
    }
}
