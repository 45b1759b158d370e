using CsCheck;
using RealtimePitch.Files.Editing;

namespace RealtimePitch.Files.Tests.Editing;

public class TempoTests
{
    private static readonly int[] Grids = [1, 4, 12, 16, 24];

    [Theory]
    [InlineData(72, 30)]
    [InlineData(103.7, 30)]
    [InlineData(141.3, 400)]
    public void AHumanPlayersTempoAndBeatAreFound(double bpm, double seconds)
    {
        var pulse = Find(Rhythm(bpm, seconds, startSeconds: 0.37))!.Value;

        Assert.Equal(bpm, pulse.BeatsPerMinute, bpm * 0.03 / seconds);
        Assert.Equal(0, Math.IEEERemainder(pulse.BeatSeconds - 0.37, 60 / bpm), 0.025);
    }

    [Fact]
    public void FreeTimeAnAccelerandoAndAFewNotesHaveNoTempo()
    {
        var random = new Random(1);
        double now = 0;

        Assert.Null(Find(Enumerable.Range(0, 80).Select(_ => now += 0.15 + 0.7 * random.NextDouble())));
        Assert.Null(Find(Enumerable.Range(0, 80).Select(i => now += 0.75 - 0.005 * i)));
        Assert.Null(Find([0, 0.5, 1]));
    }

    [Fact]
    public void AFoundTemposGridLiesOnThePlayersBeats()
    {
        double[] onsets = [.. Rhythm(96, 30, startSeconds: 0.77)];
        var take = onsets.Aggregate(new Take(), (all, onset) => all.Send(new(60, onset, onset + 0.2)));

        var notes = take.Midi(new() { BeatsPerMinute = null, StepsPerWhole = 8 });

        Assert.Equal(onsets.Select(onset => Math.Round((onset - 0.77) * 96 / 30) / 2 + 1), notes.Select(note => note.OnsetBeats));
    }

    [Theory]
    [InlineData(0.77, 1)]
    [InlineData(1.105, 2)]
    [InlineData(2.54, 4)]
    public void ATypedTemposGridLiesOnThePlayersBeats(double startSeconds, int firstBeat)
    {
        double[] onsets = [.. Rhythm(96, 20, startSeconds)];
        var take = onsets.Aggregate(new Take(), (all, onset) => all.Send(new(60, onset, onset + 0.2)));

        var notes = take.Midi(new() { BeatsPerMinute = 96, StepsPerWhole = 8 });

        var beats = onsets.Select(onset => Math.Round((onset - startSeconds) * 96 / 30) / 2 + firstBeat);
        Assert.Equal(beats, notes.Select(note => note.OnsetBeats));
    }

    [Fact]
    public void WithoutATempoTheNotesAreLeftAlone()
    {
        var random = new Random(1);
        double now = 0;
        double[] onsets = [.. Enumerable.Range(0, 80).Select(_ => now += 0.15 + 0.7 * random.NextDouble())];
        var take = onsets.Aggregate(new Take(), (all, onset) => all.Send(new(60, onset, onset + 0.1)));

        Assert.Equal(onsets, take.Notes(new() { BeatsPerMinute = null, StepsPerWhole = 8 }).Select(note => note.OnsetSeconds));
    }

    [Fact]
    public void AGridYieldsNoEmptyNoteAndNoOverlapOnOneKey()
    {
        var note = Gen.Select(Gen.Int[60, 62], Gen.Double[0, 6], Gen.Double[0.02, 0.9]).Select(
            (key, onset, length) => new PlayedNote(key, onset, onset + length));
        Gen.Select(note.Array[1, 40], Gen.Int[0, 4].Select(index => Grids[index]), Gen.Double[40, 220], Gen.Bool).Sample(
            (played, steps, bpm, isMpe) =>
            {
                var notes = played.Aggregate(new Take(), (all, each) => all.Send(each))
                    .Notes(new() { BeatsPerMinute = bpm, StepsPerWhole = steps, IsMpe = isMpe });
                double step = 240 / bpm / steps;
                Assert.NotEmpty(notes);
                Assert.All(notes, each => Assert.Equal(0, Math.IEEERemainder(each.OnsetSeconds, step), 1e-4));
                Assert.All(notes, each => Assert.InRange(each.EndSeconds - each.OnsetSeconds, 0.999 * step, 9));
                Assert.All(notes.GroupBy(each => each.Key), key => Assert.All(
                    key.Zip(key.Skip(1)), pair => Assert.True(pair.First.EndSeconds <= pair.Second.OnsetSeconds)));
            },
            seed: "0000000000a1",
            iter: 100,
            threads: 1);
    }

    [Theory]
    [InlineData("1/16", 16)]
    [InlineData(" 1/8T", 12)]
    [InlineData("1/24", 24)]
    public void GridsAreStraightOrTriplets(string typed, int steps) =>
        Assert.Equal(steps, new MidiFileOptions().With("quantize", typed).StepsPerWhole);

    [Theory]
    [InlineData("quantize", "1/7", "such as 1/8t")]
    [InlineData("tempo", "92,5", "decimals take a point")]
    [InlineData("tempo", "NaN", "from 20 to 400")]
    [InlineData("min-note", "-1", "from 0 to 10000")]
    [InlineData("file-mode", "mep", "did you mean 'mpe'")]
    public void AWrongChoiceIsRefusedWithWhatWouldDo(string name, string value, string hint) =>
        Assert.Contains(hint, Assert.Throws<FormatException>(() => new MidiFileOptions().With(name, value)).Message);

    /// <summary>Most beats and some of the eighths between them, each up to 20 ms off.</summary>
    private static IEnumerable<double> Rhythm(double bpm, double seconds, double startSeconds)
    {
        var random = new Random(2);
        return Enumerable.Range(0, (int)(seconds * bpm / 30))
            .Where(eighth => eighth == 0 || random.NextDouble() < (eighth % 2 == 0 ? 0.9 : 0.35))
            .Select(eighth => startSeconds + eighth * 30 / bpm + 0.04 * (random.NextDouble() - 0.5));
    }

    private static Pulse? Find(IEnumerable<double> onsets)
    {
        var finder = new TempoFinder();
        onsets.ToList().ForEach(finder.Add);
        return finder.Find();
    }
}
