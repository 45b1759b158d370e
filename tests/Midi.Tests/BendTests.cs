namespace RealtimePitch.Midi.Tests;

/// <summary>A guitar on one channel, by what the synth sounds.</summary>
public sealed class BendTests
{
    private readonly Stage stage = new();

    private Receiver Synth => stage.Synth;

    [Fact]
    public void ANoteAloneBendsTheChannelWhichIsCentredAfterItsTail()
    {
        stage.On(1, 60);
        stage.Move(1, 61.3f);
        Assert.Equal([61.3], Synth.Pitches);
        stage.Off(1);
        stage.Wait(30);
        Assert.NotEqual(8192, Synth.BendOf(1));
        stage.Wait(40);
        Assert.Equal(8192, Synth.BendOf(1));
        Assert.Single(Synth.Attacks);
    }

    [Fact]
    public void ASlightlyMistunedInstrumentSendsPlainNotes()
    {
        stage.On(1, 60);
        stage.Move(1, 60.1f);
        stage.Off(1);
        Assert.Equal([new(0x90, 60, 90), new(0x80, 60, 64)], Synth.Messages);
    }

    [Fact]
    public void InAChordANoteMovesToTheKeyThatItComesToRestOn()
    {
        stage.On(1, 60);
        stage.On(2, 67);
        stage.Move(1, 61.1f);
        Assert.Equal([60, 67], Synth.Pitches);
        stage.Move(1, 62, restsOn: 62);
        Assert.Equal([62, 67], Synth.Pitches);
        stage.Off(2);
        stage.Move(1, 60.5f, restsOn: 62);
        Assert.Equal([60.5], Synth.Pitches);
    }

    [Fact]
    public void ASecondNoteIsInTuneAndTheBentOneComesBackOnlyIfItLasts()
    {
        stage.On(1, 60);
        stage.Move(1, 62);
        stage.On(2, 67);
        stage.Wait(5);
        stage.Off(1);
        stage.Move(2, 69);
        stage.On(3, 72);
        stage.Wait(12);
        Assert.Equal([69, 72], Synth.Pitches);
        Assert.Equal([60, 67, 72, 69], Synth.Attacks.Select(attack => attack.Pitch));
    }

    [Fact]
    public void PastTheSynthsOwnRangeANoteMovesToANewKey()
    {
        SetRange(2);
        stage.On(1, 60);
        stage.Move(1, 62.2f, restsOn: 62);
        Assert.Equal([62], Synth.Pitches);
        Assert.Single(Synth.Attacks);
        stage.Move(1, 62.9f, restsOn: 63);
        Assert.Equal([(1, 63)], Synth.Sounding);
        stage.Move(1, 67.4f, restsOn: 63);
        Assert.Equal([67.4], Synth.Pitches);
    }

    [Fact]
    public void ANewRangeLeavesABentNoteWhereItIs()
    {
        stage.On(1, 60);
        stage.Move(1, 61.5f);
        SetRange(12);
        Assert.Equal([61.5], Synth.Pitches);
        Assert.Single(Synth.Attacks);
    }

    private void SetRange(int semitones)
    {
        Synth.FixedRange = semitones;
        stage.Change($"--bend-range {semitones}");
    }
}
