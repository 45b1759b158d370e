using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Monitor.Music;

namespace RealtimePitch.Monitor.Tests;

public class ListenerTests
{
    private readonly Listener listener = new();

    [Fact]
    public void AverageIntonationIsWeightedByTimeAndFollowsTheSettledStream()
    {
        listener.Consume(Performance.Events(
            new PlayedNote(60, 0, 3.1) { Cents = 10 },
            new PlayedNote(62, 4, 5.1) { Cents = -30 },
            new PlayedNote(64, 6, 7) { Cents = 40, SettledStream = 2 }));

        double[] averages =
            [.. Frame().GetProperty("players").EnumerateArray().Select(p => p.GetProperty("averageCents").GetDouble())];
        Assert.Equal(0, averages[0], 0.3);
        Assert.Equal(40, averages[1], 0.3);

        listener.RestartAverages();
        Assert.Equal(JsonValueKind.Null, Frame().GetProperty("players")[0].GetProperty("averageCents").ValueKind);
    }

    [Fact]
    public void AChoirIsFollowedAsItSinksPastAQuarterTone()
    {
        double startCents = 1200 * Math.Log2(442.0 / 440);
        for (int second = 0; second < 200; second++)
        {
            double sunk = Math.Clamp(second - 20, 0, 140) / 2.0;
            listener.Consume(
                [.. Performance.EventsOf(new(55 + second % 12, second, second + 0.9) { Cents = startCents - sunk }, second)]);
            var tuning = Frame().GetProperty("tuning");
            if (second == 19)
            {
                Assert.Equal(442, tuning.GetProperty("playedHz").GetDouble(), 0.05);
            }
        }

        Assert.Equal(-70, Frame().GetProperty("tuning").GetProperty("driftCents").GetDouble(), 0.5);
    }

    [Fact]
    public void AResetAfterRetuningShowsNoDrift()
    {
        void Play(int from, int to, double cents)
        {
            for (int second = from; second < to; second++)
            {
                listener.Consume([.. Performance.EventsOf(new(60, second, second + 0.9) { Cents = cents }, second)]);
                Frame();
            }
        }

        Play(0, 20, -25);
        listener.RestartAverages();
        Play(20, 50, 10);

        Assert.Equal(0, Frame().GetProperty("tuning").GetProperty("driftCents").GetDouble(), 0.5);
    }

    [Fact]
    public void APlayerWhoIsGoneLosesTheCardInSilenceOrAtOnceWithANewLineUp()
    {
        int Cards(double seconds) => Frame(seconds).GetProperty("players").GetArrayLength();
        var events = Performance.Events(new PlayedNote(60, 0, 1, Stream: 3));
        listener.Consume(events.AsSpan(..^2));
        Assert.Equal((3, 2), (Cards(5), Cards(40)));

        listener.Follow(new() { Voices = 3 }, new() { Voices = 2 }, 1);
        listener.Consume(events.AsSpan(^2..));
        Assert.Equal(2, Cards(5));
    }

    [Fact]
    public void ANewReferenceStartsTheAveragesAgainAndANewLatencyDoesNot()
    {
        JsonValueKind Average() => Frame().GetProperty("players")[0].GetProperty("averageCents").ValueKind;
        listener.Consume(Performance.Events(new PlayedNote(60, 0, 1) { Cents = 10 }));

        listener.Follow(new(), new() { Latency = LatencyMode.Fast, Transpose = 2 }, 3);
        Assert.Equal(JsonValueKind.Number, Average());
        listener.Follow(new(), new() { TuningHz = 442 }, 3);
        Assert.Equal(JsonValueKind.Null, Average());
    }

    private JsonElement Frame(double seconds = 0) =>
        JsonElement.Parse(JsonWriting.ObjectOf(json => listener.WriteFrame(json, 440, new() { Engine = new() { Voices = 2 } }, seconds)));
}
