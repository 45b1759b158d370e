namespace RealtimePitch.Cli.Tests.Transcribe;

public class MidiChoiceTests : TranscribeTest
{
    [Fact]
    public void AFoundTempoIsReportedAndQuantisedTo()
    {
        var tones = Enumerable.Range(0, 12).Select(i => new Tone(60 + i % 3 * 4, 0.6 * (i + 1), 0.3));
        Scratch.Write("a.wav", WavBytes.Of(RateHz, Synth.Render(RateHz, 8, tones)));

        var result = Transcribe("a.wav --tempo auto --quantize 1/8t");

        Assert.Contains("(12 in the file, tempo 100 BPM)", result.Error);
        Assert.Equal(Enumerable.Range(1, 12).Select(beat => (double)beat), Mido.Read(Scratch["a.mid"]).Select(note => note.OnsetBeats));
    }

    [Fact]
    public void WithoutASteadyTempoTheFileSaysSoAndKeeps120()
    {
        Scratch.Write("a.wav", Take);

        Assert.Contains("no steady tempo, so it keeps 120 BPM and is not quantised", Transcribe("a.wav --tempo auto --quantize 1/8").Error);
        Assert.Equal(120, Mido.Read(Scratch["a.mid"])[0].BeatsPerMinute);
    }

    [Fact]
    public void TheFileTheRowsAndThePlotAgreeOnTheShortestNoteAndTheScale()
    {
        Scratch.Write("a.wav", WavBytes.Of(RateHz, Synth.Render(RateHz, 2, new Tone(57, 0.2, 0.15), new Tone(63, 0.8, 0.8))));

        Transcribe("a.wav -o a.mid --notes a.csv --plot a.svg --min-note 400 --tempo 90 --file-mode mpe --scale A,E --dynamics 0");

        var note = Assert.Single(Mido.Read(Scratch["a.mid"]));
        Assert.Equal((64, 2, Column("a.csv", "velocity")[1]), (note.Key, note.Channel, note.Velocity));
        Assert.Equal(0.8, note.Onset, 0.03);
        Assert.Equal([0, 1], Column("a.csv", "kept"));
        Assert.Contains(">1 note<", File.ReadAllText(Scratch["a.svg"]));
    }

    [Fact]
    public void AWrongChoiceIsOneLine() =>
        Assert.Contains("tempo must be 'auto' or", Assert.Single(Transcribe("a.wav --tempo fast", 2).ErrorLines));
}
