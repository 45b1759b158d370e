namespace RealtimePitch.Midi.Tests;

/// <summary>Channels, programs, controllers and RPNs.</summary>
public sealed class RoutingTests
{
    [Theory]
    [InlineData("--midi-channel 5", 5, 5, 5)]
    [InlineData("--midi-channel 10", 10, 10, 10)]
    [InlineData("--midi-channel 3 --split C3", 4, 3, 3)]
    [InlineData("--midi-channel 16 --split C3", 1, 16, 16)]
    [InlineData("--midi-channel 8 --midi-mode streams", 8, 9, 11)]
    [InlineData("--midi-channel 8 --midi-mode mpe", 2, 3, 4)]
    public void ANoteGoesOnItsChannel(string flags, int low, int middle, int high)
    {
        var stage = new Stage(flags);
        Array.ForEach([1, 2, 3], stream => stage.On(stream, 46 + stream, stream: stream));
        Assert.Equal([low, middle, high], stage.Synth.Attacks.Select(attack => attack.Channel));
    }

    [Fact]
    public void ANoteKeepsItsChannelThroughASlidePastTheSplitAndAChangeOfChannel()
    {
        var stage = new Stage("--split C3", "solo");
        stage.On(1, 47);
        stage.Move(1, 52);
        stage.Change("--midi-channel 7");
        stage.Wait();
        Assert.Equal([(2, 52)], stage.Synth.Sounding);
        stage.Off(1);
        Assert.Empty(stage.Synth.Sounding);
    }

    [Theory]
    [InlineData("--midi-channel 3", 0xC2)]
    [InlineData("--midi-channel 3 --midi-mode mpe", 0xC0)]
    public void AProgramGoesToTheFirstChannelOrTheManagerWhenItChanges(string flags, int status)
    {
        var stage = new Stage($"{flags} --program 1");
        stage.Change("--dynamics 0");
        stage.Change("--program 128");
        Assert.Equal(
            [(status, 0), (status, 127)], stage.Synth.Messages.Where(m => m.Status >> 4 == 0xC).Select(m => ((int)m.Status, (int)m.Data1)));
    }

    [Theory]
    [InlineData("--bend-range 12", 0, 12)]
    [InlineData("--midi-mode mpe", 6, 15)]
    public void AnRpnGoesOutOneMessageAHopWithNoNull(string flags, byte parameter, byte value)
    {
        var stage = new Stage(flags);
        MidiMessage[] wanted = [new(0xB0, 101, 0), new(0xB0, 100, parameter), new(0xB0, 6, value)];
        for (int hop = 0; hop < 10; hop++)
        {
            Assert.Equal(wanted.Take(hop), stage.Synth.Messages);
            stage.Wait();
        }
    }

    [Theory]
    [InlineData("breath", 0xB0, 2, 0)]
    [InlineData("expression", 0xB0, 11, 127)]
    [InlineData("21", 0xB0, 21, 0)]
    [InlineData("pressure", 0xD0, 0, 0)]
    public void ExpressionComesBeforeTheNoteFollowsACrescendoSmoothlyAndIsPutBack(string name, int status, int controller, int atRest)
    {
        var stage = new Stage($"--expression {name}", "solo");
        stage.On(1, 60, levelDb: -50);
        Assert.Equal([status, 0x90], stage.Synth.Messages[^2..].Select(message => (int)message.Status));
        for (float levelDb = -50; levelDb < -10; levelDb += 0.4f)
        {
            stage.Alter(1, note => note with { LevelDb = levelDb + (levelDb % 0.8f > -0.4f ? 0.3f : -0.3f) }, hops: 1);
        }

        int[] values = Values();
        Assert.All(values.Zip(values.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1, 3));
        Assert.InRange(values[^1] - values[0], 78, 86);
        stage.Change("--expression off");
        Assert.Equal(atRest, Values()[^1]);

        int[] Values() =>
            [.. stage.Synth.Messages.Where(m => m.Status == status && (status == 0xD0 || m.Data1 == controller)).Select(
                m => status == 0xD0 ? m.Data1 : m.Data2)];
    }

    [Theory]
    [InlineData("1-127", 76)]
    [InlineData("40-80", 115)]
    public void TheSoundChecksRangeStretchesExpression(string range, int value)
    {
        var stage = new Stage($"--expression breath --velocity-range {range}");
        stage.On(1, 60, levelDb: -30);
        Assert.Equal(new(0xB0, 2, (byte)value), stage.Synth.Messages[0]);
    }

    [Fact]
    public void InMpeBrightnessIsEachNotesOwnAndExpressionTheManagersWithinTheCablesBudget()
    {
        var (stage, random) = (new Stage("--midi-mode mpe --expression breath"), new Random(1));
        stage.Wait(3);
        Array.ForEach([1, 2, 3, 4, 5, 6], id => stage.On(id, 50 + id));
        Assert.Equal([0xE1, 0xB1, 0xD1, 0xB0, 0x91], stage.Synth.Messages[3..8].Select(message => (int)message.Status));
        stage.Wait(10);
        stage.Synth.Messages.Clear();
        for (int hop = 0; hop < 750; hop++)
        {
            float level = random.NextSingle();
            stage.Alter(
                1 + hop % 6, note => note with { Pitch = note.Key + level, LevelDb = -50 * level, Brightness = level }, hop % 6 / 5);
        }

        Assert.InRange(stage.Synth.Messages.Sum(message => message.Length), 1000, 2000);
        Assert.Equal([0xB1, 0xB2, 0xB3, 0xB4, 0xB5, 0xB6], Channels(74));
        Assert.Equal([0xB0], Channels(2));

        IEnumerable<int> Channels(int controller) =>
            stage.Synth.Messages.Where(m => m.Status >> 4 == 0xB && m.Data1 == controller).Select(m => (int)m.Status).Distinct().Order();
    }

    [Fact]
    public void SilenceClearsOurChannelsAlone()
    {
        var stage = new Stage("--midi-channel 4 --split C3");
        Assert.Equal([new(0xB3, 123, 0), new(0xE3, 0, 64), new(0xB4, 123, 0), new(0xE4, 0, 64)], stage.Encoder.Silence().ToArray());
    }
}
