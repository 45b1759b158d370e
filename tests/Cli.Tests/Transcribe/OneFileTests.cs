using System.Text.Json;
using System.Xml.Linq;

namespace RealtimePitch.Cli.Tests.Transcribe;

public class OneFileTests : TranscribeTest
{
    public OneFileTests() => Scratch.Write("take.wav", Take);

    [Fact]
    public void EveryOutputTellsOfTheSameNotes()
    {
        var result =
            Transcribe("take.wav -o a.mid --notes n.csv --pitches p.csv --events - --plot a.svg", 0, ("LC_ALL", "de_DE.UTF-8"));

        var midi = Mido.Read(Scratch["a.mid"]);
        Assert.Equal(Keys, midi.Select(note => note.Key));
        Assert.Equal(Keys, Column("n.csv", "key").Select(key => (int)key));
        Assert.All(midi.Zip(Column("n.csv", "onset")), pair => Assert.Equal(pair.Second, pair.First.Onset, 0.0004));
        Assert.All(midi.Zip(Column("n.csv", "offset")), pair => Assert.Equal(pair.Second, pair.First.Offset, 0.0004));
        Assert.All(Column("n.csv", "onset").Index(), note => Assert.Equal(0.2 + 0.8 * note.Index, note.Item, 0.06));

        var events = result.Output.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))
            .ToLookup(e => e.GetProperty("type").GetString());
        Assert.Equal(Column("n.csv", "on_sent"), events["on"].Select(e => e.GetProperty("time").GetDouble()));
        Assert.Equal(Column("n.csv", "off_sent"), events["off"].Select(e => e.GetProperty("time").GetDouble()));

        var heldA = Column("p.csv", "time").Zip(Column("p.csv", "hz")).Where(point => point.First is > 1.9 and < 2.2).ToList();
        Assert.InRange(heldA.Count, 36, 39);
        Assert.All(heldA, point => Assert.Equal(440, point.Second, 5.0));
        Assert.Equal(
            3, XDocument.Load(Scratch["a.svg"]).Descendants().Count(element => (string?)element.Attribute("class") == "note"));
    }

    [Fact]
    public void StatisticsAreCompleteAndDoNotChangeTheNotes()
    {
        Transcribe("take.wav --notes plain.csv");
        Transcribe("take.wav --notes timed.csv --stats s.json");

        var stats = JsonElement.Parse(File.ReadAllText(Scratch["s.json"]));
        double Of(string name) => stats.GetProperty(name).GetDouble();
        Assert.Equal(File.ReadAllText(Scratch["plain.csv"]), File.ReadAllText(Scratch["timed.csv"]));
        Assert.Equal(2.6 / Dsp.PitchEngine.HopSeconds, Of("hops"), 2.0);
        Assert.Equal((0, 0, 0), (Of("dropped_samples"), Of("xruns"), Of("hot_allocated_bytes")));
        Assert.InRange(Of("hop_ms_p999"), 1e-6, Of("hop_ms_max"));
        Assert.InRange(Of("pipeline_ms_p99"), 1e-6, Of("pipeline_ms_max"));
    }

    [Fact]
    public void TheDefaultOutputNeverReplacesAFileWithoutForce()
    {
        Scratch.Write("take.mid", "an evening's edits");
        Assert.Contains("take.mid exists; add --force", Transcribe("take.wav", 2).Error);
        Assert.Equal("an evening's edits", File.ReadAllText(Scratch["take.mid"]));

        Assert.Empty(Transcribe("take.wav --force").Output);
        Assert.Equal(Keys, Mido.Read(Scratch["take.mid"]).Select(note => note.Key));
    }

    [Fact]
    public void FlagsGoOverTheConfigAndTheConfigOverThePreset()
    {
        Scratch.Write("my.json", """{ "transpose": 12, "range": "C4-C6" }""");
        Transcribe("take.wav --preset bass --config my.json --transpose -2 --notes n.csv");
        Assert.Equal([62, 67], Column("n.csv", "key").TakeLast(2));
        Assert.DoesNotContain(55, Column("n.csv", "key"));
    }

    [Fact]
    public void OneChannelOfAFileCanBeChosen()
    {
        Scratch.Write("two.wav", WavBytes.Of(RateHz, Melody, Synth.Render(RateHz, 2.6, new Tone(60, 0.5, 1))));
        Transcribe("two.wav --channel 2 --notes n.csv");
        Assert.Equal([60], Column("n.csv", "key"));
    }

    [Fact]
    public void NaNInfinityDcAndClippingDoNotPoisonWhatFollows()
    {
        float[] wild = [float.NaN, float.PositiveInfinity, float.NegativeInfinity, float.MaxValue, -1e30f];
        var clipped = Synth.Render(RateHz, 0.5, new Tone(50, 0, 0.5, Gain: 20)).Select(x => Math.Clamp(x, -1, 1));
        float[] prelude = [.. wild, .. clipped, .. new float[4 * RateHz - RateHz / 2 - wild.Length]];
        Scratch.Write("wild.wav", WavBytes.OfFloats(RateHz, [.. prelude.Concat(Melody).Select(x => x + 0.2f)]));

        Transcribe("wild.wav --notes n.csv");

        Assert.Equal(
            Keys, Column("n.csv", "key").Zip(Column("n.csv", "onset")).Where(n => n.Second > 4).Select(n => (int)n.First));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void ASignalFinishesTheFiles(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such signals");

        // Ten hours of silence follow the melody, in a sparse file that takes no room.
        using (var file = File.OpenWrite(Scratch["take.wav"]))
        {
            file.SetLength(36_000L * RateHz * 2);
        }

        using var tool = Start("take.wav -o a.mid --notes n.csv --events -");
        tool.WaitUntil(() => tool.OutputSoFar.Contains("\"key\":69"));
        tool.Signal(signal);

        Assert.Equal(0, tool.Wait().ExitCode);
        Assert.Contains("in the first", tool.ErrorSoFar);
        Assert.Equal(Keys, Mido.Read(Scratch["a.mid"]).Select(note => note.Key));
        Assert.Equal(3, Column("n.csv", "key").Length);
    }

    [Fact]
    public void AFullDiskIsAFailureThatSparesTheOtherFiles()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "There is no /dev/full");
        var result = Transcribe("take.wav -o /dev/full --notes n.csv", 1);
        Assert.Equal(["rtpitch: cannot write /dev/full: No space left on device"], result.ErrorLines);
        Assert.Equal(3, Column("n.csv", "key").Length);
    }

    [Fact]
    public void ATelephonesMemoNeedsNoFfmpegAndWhatDoesSaysSo()
    {
        Tool.Run("ffmpeg", "-v", "error", "-i", Scratch["take.wav"], Scratch["take.m4a"], Scratch["other.wv"]);
        var result = Transcribe("take.m4a other.wv", 2, ("PATH", ""));
        Assert.Contains("other.wv: it is not an audio file, or of a kind that needs ffmpeg", result.Error);
        Assert.Equal(Keys, Mido.Read(Scratch["take.mid"]).Select(note => note.Key));
    }

    [Theory]
    [InlineData("", "'FILE' missing")]
    [InlineData("gone.wav -o old.mid --notes new.csv --stats new.json", "gone.wav: no such file")]
    [InlineData("\u001b[2J.wav", "?[2J.wav: no such file")]
    [InlineData("take.wav --voics 2", "did you mean '--voices'?")]
    [InlineData("take.wav --voices", "--voices")]
    [InlineData("take.wav --preset ensamble", "did you mean 'ensemble'?")]
    [InlineData("take.wav --instruments violin,chello", "did you mean 'cello'?")]
    [InlineData("take.wav --tuning 400", "from 415 to 466")]
    [InlineData("take.wav --channel 0", "from 1 to 64")]
    [InlineData("take.wav --config bad.json", "unknown instrument 'flut'; did you mean 'flute'?")]
    [InlineData("take.wav --config gone.json", "gone.json: no such file")]
    [InlineData("take.wav -o take.wav --force", "would replace")]
    [InlineData("-o take.wav other.wav", "would replace the recording take.wav")]
    [InlineData("old.mid --force", "would replace the input old.mid")]
    [InlineData("take.wav --config good.json --stats ./good.json", "would replace the input good.json")]
    [InlineData("take.wav --notes x.csv --pitches x.csv", "is also the output")]
    [InlineData("take.wav -o old.mid --notes nowhere/n.csv", "cannot write nowhere/n.csv: no such folder")]
    [InlineData("take.wav other.wav -o old.mid", "use --out-dir")]
    [InlineData("take.wav --out-dir old.mid", "is a file")]
    public void AWrongCallGetsOneLineAndTouchesNoFile(string arguments, string message)
    {
        Scratch.Write("old.mid", "old");
        Scratch.Write("good.json", "{}");
        Scratch.Write("bad.json", """{ "instruments": ["flut"] }""");
        string[] Contents() => [.. Files("*").Select(name => name + File.ReadAllText(Scratch[name]))];
        string[] before = Contents();

        var result = Transcribe(arguments, 2);

        Assert.Contains(message, Assert.Single(result.ErrorLines));
        Assert.Empty(result.Output);
        Assert.Equal(before, Contents());
    }
}
