namespace RealtimePitch.Dsp.Tests.Streams;

public sealed class LineUpTests
{
    private const double NoteSeconds = 0.5;

    [Theory]
    [InlineData("soprano", "alto", "bass")]
    [InlineData("alto", "bass", "soprano")]
    public void AChoirsPartsGetTheirOwnLinesInAnyOrder(params string[] parts)
    {
        // The upper lines lie in both parts' ranges, and the alto begins alone, as high as a soprano usually sings.
        Dictionary<string, BandNote[]> lines = new()
        {
            ["soprano"] = [.. Colour.Bright.Plays(1.2, NoteSeconds, 76, 77, 76, 74, 76)],
            ["alto"] = [.. Colour.Bright.Plays(0.2, NoteSeconds, 71, 72, 71, 69, 68, 69, 71)],
            ["bass"] = [.. Colour.Bright.Plays(1.2, NoteSeconds, 48, 47, 45, 47, 48)],
        };

        var events = Band.Hear(
            Band.Render([.. lines.Values.SelectMany(line => line)]),
            new EngineOptions { Sound = SoundKind.Sustained, Instruments = parts });

        Assert.All(parts, (part, index) => Assert.All(lines[part], note =>
            Assert.Equal((index + 1, part), events.Matches(note).Select(heard => (heard.Stream, heard.Instrument)).First())));
    }

    [Fact]
    public void ANewLatencyKeepsThePlayersInTheirStreams()
    {
        EngineOptions duet = new() { Sound = SoundKind.Sustained, Voices = 2 };
        var engine = new PitchEngine();
        engine.Prepare(Band.RateHz, 1024, duet);
        Band.Hear(
            Band.Render(
            [
                .. Colour.Bright.Plays(0.2, NoteSeconds, 69, 67, 69, 66, 67, 64, 67, 66),
                .. Colour.Hollow.Plays(0.2, NoteSeconds, 59, 61, 62, 63, 62, 61, 63, 62),
            ]),
            engine);
        engine.Adjust(duet with { Latency = LatencyMode.Accurate });

        // The parts have crossed: players who were met afresh would be numbered the other way up.
        var events = Band.Hear(
            Band.Render([.. Colour.Bright.Plays(0.2, NoteSeconds, 60, 62, 60, 59),
                .. Colour.Hollow.Plays(0.2, NoteSeconds, 69, 71, 70, 68)]),
            engine);

        var settled = events.Where(note => note is { Kind: NoteEventKind.Settled, IsMistake: false }).ToList();
        Assert.InRange(settled.Count, 8, 10);
        Assert.All(settled, note => Assert.Equal(note.Key < 65 ? 1 : 2, note.Stream));
    }

    [Fact]
    public void EveryReadyLineUpNamesKnownPlayers() =>
        Assert.All(InstrumentCatalog.LineUps.Values.SelectMany(players => players), name => Assert.NotNull(InstrumentCatalog.Find(name)));
}
