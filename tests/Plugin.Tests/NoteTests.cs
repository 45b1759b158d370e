using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Clap;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Tests.Hosts;
using static RealtimePitch.Plugin.Tests.Music;

namespace RealtimePitch.Plugin.Tests;

/// <summary>What comes out of each format, against the bare engine.</summary>
public sealed class NoteTests
{
    private static readonly Lazy<List<Sent>> ChordNotes = new(() => Reference(Chord).Notes());

    public static TheoryData<Format> Formats => [.. Enum.GetValues<Format>()];

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryNoteLandsOnTheSampleThatDecidedItWhateverTheBlockSize(Format format)
    {
        List<Sent>? first = null;
        foreach (int blockFrames in (int[])[1, 63, 100_000])
        {
            using var host = Host.Open(format);
            host.Play(Chord, blockFrames);
            Assert.Equal(ChordNotes.Value, host.Events.Notes());
            Assert.Equal(first ??= host.Events, host.Events);
            Assert.False(host.WasMisordered);
        }
    }

    [Theory]
    [InlineData(Format.Lv2, 8_000)]
    [InlineData(Format.Clap, 192_000)]
    [InlineData(Format.Vst3, 48_000)]
    public void AfterAChangeOfRateTheNotesAreThoseOfTheNewRate(Format format, int rateHz)
    {
        float[] audio = Synth.Render(rateHz, 0.8, new Tone(57, 0.1, 0.4));
        using var host = Host.Open(format);
        Assert.True(host.Activate(rateHz));
        host.Play(audio, 4096);
        Assert.Equal(Reference(audio, rateHz).Notes(), host.Events.Notes());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EachControlMeansWhatItsFlagMeans(Format format)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.Preset, 3).Set(ParameterId.Sensitivity, 0.75).Set(ParameterId.Latency, 0).Set(ParameterId.Transpose, -13)
            .Set(ParameterId.Tuning, 432).Set(ParameterId.LowestNote, 62).Set(ParameterId.HighestNote, 80).Set(ParameterId.Gate, -30)
            .Set(ParameterId.Dynamics, 1.5).Set(ParameterId.Scale, 6).Set(ParameterId.ScaleRoot, 9).Set(ParameterId.Bends, 1)
            .Set(ParameterId.SoftestVelocity, 30).Set(ParameterId.MidiMode, 2).Play(Chord);
        var expected = Reference(
            Chord, RateHz, "guitar", ("sensitivity", "0.75"), ("latency", "fast"), ("transpose", "-13"), ("tuning", "432"),
            ("range", "D4-G#5"), ("gate", "-30"), ("dynamics", "1.5"), ("scale", "A minor pentatonic"), ("bends", "steps"),
            ("velocityRange", "30-127"), ("midiMode", "mpe"));
        Assert.Equal(expected.Notes(), host.Events.Notes());
    }

    [Fact]
    public void EachPresetIsWholeAndEachOfTheTablesParametersGoesOverIt()
    {
        var values = new ParameterValues();
        foreach (var (index, name) in Settings.PresetNames.Index())
        {
            values[ParameterId.Preset] = index;
            var inForce = new Settings { Preset = name, Values = Setup.From(values).Settings };
            Assert.Equal(Settings.FromPreset(name).ToConfig(), inForce.ToConfig());
        }

        foreach (var setting in SettingTable.All.OfType<NumberSetting>().Where(setting => setting.ParameterId is not null))
        {
            values[(ParameterId)setting.ParameterId!] = setting.Most;
            Assert.Equal(setting.Most, Setup.From(values).Settings[setting]);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void StreamsGoToChannels(Format format)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.Voices, 3).Set(ParameterId.MidiMode, 1).Play(Chord);
        Assert.Equal(Reference(Chord, flags: [("voices", "3"), ("midiMode", "streams")]).Notes(), host.Events.Notes());
        Assert.True(host.NoteOns.DistinctBy(on => on.Channel).Count() > 1);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void MpeCarriesItsSetUpBendsAndPressure(Format format)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.MidiMode, 2).Play(Bend);
        var expected = Reference(Bend, flags: ("midiMode", "mpe"));
        Assert.All([Sent.Control, Sent.Bend, Sent.Pressure], kind => Assert.Contains(expected, sent => sent.Kind == kind));
        Assert.Equal(expected, host.Events.Take(expected.Count));
    }

    [Theory]
    [InlineData(Format.Clap, 0)]
    [InlineData(Format.Vst3, 0)]
    [InlineData(Format.Vst3, 3)]
    public void NoteExpressionFollowsABendInSemitonesAndNoMidiGoesWithIt(Format format, int bendRange)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.MidiMode, 2).Set(ParameterId.BendsAs, 1).Set(ParameterId.BendRange, bendRange).Play(Bend);
        var on = host.NoteOns.First(on => on.Data1 == 57);
        var own = host.Events.FindAll(sent => sent.NoteId == on.NoteId);
        Assert.Equal((Sent.On, Sent.Off), (own[0].Kind, own[^1].Kind));
        Assert.Equal(1.5, own.Last(sent => sent.Kind == Sent.NoteTuning && sent.Frame < 0.9 * RateHz).Value, tolerance: 0.1);
        Assert.Contains(own, sent => sent is { Kind: Sent.NotePressure, Value: > 0.3 and < 1 });
        Assert.Contains(own, sent => sent.Kind == Sent.NoteBrightness);
        var (leastId, mostId) = format == Format.Vst3 ? (-10_000, -1000) : (0, int.MaxValue);
        Assert.All(host.Events, sent => Assert.InRange(sent.NoteId, leastId, mostId));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void AClapHostGetsTheOnlyDialectThatItKnows(bool knowsNotes, int bendsAs)
    {
        using var host = new ClapTestHost(channels: 1, knowsNotes ? ClapNoteDialect.Clap : ClapNoteDialect.Midi);
        Assert.True(host.Activate(RateHz));
        host.Set(ParameterId.BendsAs, bendsAs).Play(HeldChord);
        Assert.Equal(knowsNotes, host.NoteOns[0].NoteId >= 0);
    }

    [Theory]
    [InlineData(Format.Clap)]
    [InlineData(Format.Vst3)]
    public void AChangeWithinABlockTakesEffectAtItsFrame(Format format)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.Transpose, 12, frame: 10).Set(ParameterId.Bypass, 1, frame: 15_000).Play(HeldChord, HeldChord.Length);
        Assert.Equal(ChordNotes.Value.Where(sent => sent.Kind == Sent.On).Select(on => on with { Data1 = on.Data1 + 12 }), host.NoteOns);
        Assert.Equal(host.NoteOns.Count, host.Events.Count(sent => sent is { Kind: Sent.Off, Frame: 15_000 }));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void TheMetersShowTheLevelTheNoteAndItsCentsButAreNoEdits(Format format)
    {
        float[] sharpA = Synth.Render(RateHz, 0.6, new Tone(57.2, 0, 9, DecaySeconds: 1e9));
        using var host = Host.Open(format);
        host.Play(sharpA);
        Assert.Equal(20 * Math.Log10(sharpA.Max(Math.Abs)), host.Get((uint)ParameterId.Level), tolerance: 0.2);
        Assert.Equal(57, host.Get((uint)ParameterId.LastNote));
        Assert.Equal(20, host.Get((uint)ParameterId.Cents), tolerance: 3);
        host.Play(new float[RateHz / 2]);
        Assert.Equal((-60, 57), (host.Get((uint)ParameterId.Level), host.Get((uint)ParameterId.LastNote)));
        Assert.Empty(host.Announced);
    }
}
