using System.Text.Json;

namespace RealtimePitch.Cli.Tests.Transcribe;

public sealed class NamesTests : TranscribeTest
{
    [Fact]
    public void APlayersNameIsInTheTrackThePlotAndTheReport()
    {
        Scratch.Write("take.wav", Take);
        Transcribe("take.wav --instruments oboe --names Zoë<3 -o take.mid --plot take.svg --report take.JSON");

        Assert.All(Mido.Read(Scratch["take.mid"]), note => Assert.Equal("Zoë<3: oboe", note.Track));
        Assert.Contains("Zoë&lt;3: oboe", File.ReadAllText(Scratch["take.svg"]));
        var players = JsonElement.Parse(File.ReadAllText(Scratch["take.JSON"])).GetProperty("players");
        Assert.Equal("Zoë<3", players[0].GetProperty("name").GetString());
    }

    [Fact]
    public void AReportOfAnotherKindIsRefused() => Assert.Contains(".html or .json", Transcribe("take.wav --report take.pdf", 2).Error);
}
