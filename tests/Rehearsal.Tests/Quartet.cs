using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Rehearsal.Tests;

/// <summary>Four players whose every note is known, and the report on them as another program reads it.</summary>
internal static class Quartet
{
    public const double BeatSeconds = 0.6;

    /// <summary>C major, F major, G major and A minor, from the soprano down.</summary>
    public static readonly int[][] Chords = [[72, 67, 64, 48], [77, 69, 60, 53], [74, 71, 62, 55], [76, 69, 60, 45]];

    /// <summary>A chord on every beat, as people play: within 6 cents and 15 ms, at random.</summary>
    public static List<PlayedNote> Play(int beats, double unevenness = 1)
    {
        var random = new Random(beats);
        double Off(double most) => unevenness * most * (2 * random.NextDouble() - 1);
        return
        [
            .. from beat in Enumerable.Range(0, beats)
               from part in Chords[beat % Chords.Length].Index()
               let onset = 1 + beat * BeatSeconds + Off(0.015)
               select new PlayedNote(part.Item, onset, onset + 0.55, part.Index + 1) { Cents = Off(6) },
        ];
    }

    public static byte[] Write(NoteEvent[] events, bool isHtml, params (string Key, string Value)[] choices)
    {
        using var bytes = new MemoryStream();
        var file = new ReportFile(
            bytes, isHtml, "<take>", () => choices.Aggregate(new Settings(), (all, one) => all.With(one.Key, one.Value)));
        file.Consume(events);
        file.Finish();
        return bytes.ToArray();
    }

    public static JsonElement Report(NoteEvent[] events, params (string Key, string Value)[] choices) =>
        JsonElement.Parse(Write(events, isHtml: false, choices));

    public static JsonElement Report(IEnumerable<PlayedNote> notes, params (string Key, string Value)[] choices) =>
        Report(Performance.Events(notes), choices);

    public static double Number(this JsonElement item, string name) => item.GetProperty(name).GetDouble();

    public static double[] OfPlayers(this JsonElement report, string name) =>
        [.. report.GetProperty("players").EnumerateArray().Select(player => player.Number(name))];

    public static (double Time, int Stream, string Kind, double Amount)[] Moments(this JsonElement report) =>
    [
        .. report.GetProperty("moments").EnumerateArray().Select(moment =>
            (moment.Number("time"), (int)moment.Number("stream"), $"{moment.GetProperty("kind")}", moment.Number("amount"))),
    ];

    public static void Near(double[] expected, double[] found, double tolerance)
    {
        Assert.Equal(expected.Length, found.Length);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
