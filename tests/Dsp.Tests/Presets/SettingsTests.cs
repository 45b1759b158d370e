using System.Globalization;
using System.Text;
using CsCheck;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp.Tests.Presets;

public class SettingsTests
{
    private const string Clean = """
        {
          "version": 1,
          "sensitivity": 0.75,
          "range": "E2-E6",
          "instruments": ["violin", "double-bass"],
          "midiMode": "mpe"
        }
        """;

    [Fact]
    public void EveryFileInConfigsIsAValidPreset()
    {
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "configs")).Select(Path.GetFileNameWithoutExtension);
        Assert.Equal(files.Order(), Settings.PresetNames.Order());
        Assert.All(Settings.PresetNames, name => Settings.FromPreset(name).Engine.Validate());
        Assert.Equal(1, Settings.FromPreset("solo").Engine.Voices);
        Assert.Equal(1, Settings.FromPreset("VOICE").Engine.Voices);
    }

    [Fact]
    public void AConfigCanHoldEveryEngineOption()
    {
        var changed = Read("""
            { "sound": "piano", "detector": "plca", "latency": "fast", "sensitivity": 0.1, "tuning": 415, "autoTuning": true,
              "range": "Bb1-f#5", "transpose": -12, "voices": 3, "polyphony": 5, "instruments": "oboe, horn", "maxBacklogMs": 80 }
            """);

        var expected = new EngineOptions
        {
            Sound = SoundKind.Piano,
            Detector = DetectorKind.Plca,
            Latency = LatencyMode.Fast,
            Sensitivity = 0.1,
            TuningHz = 415,
            AutoTuning = true,
            LowestKey = 34,
            HighestKey = 78,
            Transpose = -12,
            Voices = 3,
            Polyphony = 5,
        };
        Assert.Equal(expected, changed.Engine with { Instruments = expected.Instruments });
        Assert.Equal(["oboe", "horn"], changed.Engine.Instruments);
        Assert.Equal(80, changed.MaxBacklogMs);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    [InlineData("latin1")]
    public void AnyEncodingAndLineEndingReadsTheSame(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string newLine in (string[])["\n", "\r\n", "\r"])
        {
            byte[] text = encoding.GetBytes($"// Flöte\n{Clean}\n".ReplaceLineEndings(newLine));
            AssertIsClean(Settings.FromConfig(text));
            AssertIsClean(Settings.FromConfig([.. encoding.GetPreamble(), .. text]));
        }
    }

    [Fact]
    public void CommentsTrailingCommasAndAnyLetterCaseReadTheSame() => AssertIsClean(Read("""
        /* for the gig */ {
          "SENSITIVITY": "0.75", // quoted
          "Range": [40, "e6"],
          "instruments": ["Violin", "Double Bass",],
          "midi_mode": "ＭＰＥ", "voices": null,
        } // end
        """));

    [Fact]
    public void TheLocaleDoesNotMatter()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        commas.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = commas;

        AssertIsClean(Read(Clean));
        Assert.Contains("\"sensitivity\": 0.75,", Read(Clean).ToConfig());
        Assert.Contains("\"transpose\": -3,", Read(Clean).With("transpose", "-3").ToConfig());
    }

    [Fact]
    public void AConfigGoesOverThePresetGivenOrElseTheOneItNames()
    {
        byte[] config = """{ "transpose": 2, "preset": "piano" }"""u8.ToArray();
        Assert.Equal(SoundKind.Piano, Settings.FromConfig(config).Engine.Sound);
        Assert.Equal(SoundKind.Voice, Settings.FromConfig(config, "voice").Engine.Sound);
        Assert.Equal(2, Settings.FromConfig(config, "voice").Engine.Transpose);
    }

    [Theory]
    [InlineData("""{ "tuning": "auto" }""", 440, true)]
    [InlineData("""{ "tuning": "auto", "autoTuning": false }""", 440, true)]
    [InlineData("""{ "autoTuning": true, "tuning": 415 }""", 415, true)]
    [InlineData("""{ "tuning": 442.5 }""", 442.5, false)]
    public void TuningIsAReferenceOrAuto(string config, double hz, bool auto) =>
        Assert.Equal((hz, auto), (Read(config).Engine.TuningHz, Read(config).Engine.AutoTuning));

    [Theory]
    [InlineData("{\n\"sensitivty\": 1}", "line 2: unknown setting 'sensitivty'; did you mean 'sensitivity'?")]
    [InlineData("""{"preset": "gutar"}""", "did you mean 'guitar'?")]
    [InlineData("""{"latency": "acurate"}""", "did you mean 'accurate'?")]
    [InlineData("""{"latency": 1}""", "fast")]
    [InlineData("""{"sensitivity": 1.5}""", "from 0 to 1, not '1.5'")]
    [InlineData("""{"sensitivity": "0,5"}""", "decimals take a point")]
    [InlineData("""{"sensitivity": "NaN"}""", "from 0 to 1")]
    [InlineData("""{"tuning": 1e999}""", "from 415 to 466")]
    [InlineData("""{"voices": 2.5}""", "whole number from 0 to 15")]
    [InlineData("""{"range": "E6-E2"}""", "from A0 to C8")]
    [InlineData("""{"range": "C0-C4"}""", "from A0 to C8")]
    [InlineData("""{"range": {"low": 40}}""", "range takes")]
    [InlineData("""{"version": 2, "future": 1}""", "version 1, not '2'")]
    [InlineData("{\"voices\": 2,\n\"Voices\": 3}", "line 2: voices was already given another value on line 1")]
    [InlineData("{\"voices\": 2\n\"transpose\": 3}", "line 2: not valid JSON")]
    [InlineData("{“voices”: 2}", "straight quotes")]
    [InlineData("""{"voices": 2""", "not valid JSON")]
    [InlineData("{} {}", "not valid JSON")]
    [InlineData("[]", "a JSON object")]
    [InlineData(" ", "empty")]
    public void AMistakeIsNamedWithItsRemedy(string config, string message) =>
        Assert.Contains(message, Assert.Throws<FormatException>(() => Read(config)).Message);

    [Fact]
    public void WrittenSettingsReadBackOverAnyPreset()
    {
        var engines = Gen.Select(
            Gen.Double[0, 1], Gen.Double[415, 466], Gen.Bool, Gen.Int[21, 108].Array[2], Gen.Int[-48, 48], Gen.Int[0, 15])
            .Select((sensitivity, hz, auto, keys, transpose, voices) => new EngineOptions
            {
                Sensitivity = sensitivity,
                TuningHz = hz,
                AutoTuning = auto,
                LowestKey = keys.Min(),
                HighestKey = keys.Max(),
                Transpose = transpose,
                Voices = voices,
                Polyphony = voices + 1,
                Instruments = ["cello", "Anna's \"flûte\""],
            });
        var modes = Gen.Enum<MidiMode>();
        Gen.Select(engines, Gen.Enum<SoundKind>(), Gen.Enum<DetectorKind>(), Gen.Enum<LatencyMode>(), modes).Sample(
            (engine, sound, detector, latency, mode) =>
            {
                engine = engine with { Sound = sound, Detector = detector, Latency = latency };
                var settings = new Settings { Preset = "bass", Engine = engine, MidiMode = mode, MaxBacklogMs = 75.5 };
                var back = Settings.FromConfig(Encoding.UTF8.GetBytes(settings.ToConfig()), "bass");
                Assert.Equal(engine.Instruments, back.Engine.Instruments);
                Assert.Equal(settings, back with { Engine = back.Engine with { Instruments = engine.Instruments } });
            },
            seed: "0000000000a1",
            threads: 1);
    }

    [Fact]
    public void ADamagedConfigIsReadOrRefusedButNeverCrashes()
    {
        var random = new Random(5);
        for (int round = 0; round < 3000; round++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Clean);
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() => Settings.FromConfig(bytes.AsSpan(0, bytes.Length - round % 2 * random.Next(99))));
            Assert.True(error is null or FormatException, error?.ToString());
        }
    }

    private static Settings Read(string config) => Settings.FromConfig(Encoding.UTF8.GetBytes(config));

    private static void AssertIsClean(Settings settings)
    {
        Assert.Equal((0.75, 40, 88), (settings.Engine.Sensitivity, settings.Engine.LowestKey, settings.Engine.HighestKey));
        Assert.Equal(["violin", "double-bass"], settings.Engine.Instruments);
        Assert.Equal((MidiMode.Mpe, 50), (settings.MidiMode, settings.MaxBacklogMs));
    }
}
