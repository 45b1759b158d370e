using System.Text;
using System.Text.RegularExpressions;
using RealtimePitch.Dsp.Checking;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp.Tests.Presets;

public class SettingTableTests
{
    private static readonly NumberSetting[] Numbers = [.. SettingTable.All.OfType<NumberSetting>()];

    [Fact]
    public void TheTablesDefaultsAreTheEnginesAndTheGeneralPresets()
    {
        Assert.All(Numbers, setting => Assert.Equal(setting.Default, new SettingValues()[setting]));
        Assert.Equal(new Settings(), Settings.FromPreset("general"));
        Assert.Distinct(Numbers.Select(setting => setting.ParameterId).OfType<int>());
    }

    [Fact]
    public void EveryNumberSurvivesAConfigAndChangesNoOther()
    {
        var random = new Random(3);
        for (int round = 0; round < 400; round++)
        {
            var setting = Numbers[round % Numbers.Length];
            double number = setting.Nearest(setting.Least - 1 + random.NextDouble() * (setting.Most - setting.Least + 2));
            var changed = new Settings { Values = new SettingValues().With(setting, number) };
            var back = Settings.FromConfig(Encoding.UTF8.GetBytes(changed.ToConfig()));
            Assert.All(Numbers, other => Assert.Equal(other == setting ? number : other.Default, back.Values[other]));
            Assert.Equal(changed, new Settings().With(setting.Key, setting.TextIn(changed.Values)));
        }
    }

    [Fact]
    public void ARowSaysTrulyWhetherItsChangeEndsTheNotes() => Assert.All(Numbers.Where(setting => setting.InEngine is not null), setting =>
    {
        var changed = new SettingValues().With(setting, setting.Default == setting.Most ? setting.Least : setting.Most);
        Assert.Equal(setting.EndsNotes, !Dsp.Controls.Listening.CanGoOn(new(), changed.Engine));
    });

    [Theory]
    [InlineData("tuning", "442 Hz", 442)]
    [InlineData("tuning", "442.5hz", 442.5)]
    [InlineData("gate", "−50 dB", -50)]
    [InlineData("--transpose", "+12 semitones", 12)]
    [InlineData("expression", "Breath", 2)]
    [InlineData("expression", "74", 74)]
    [InlineData("split", "c3", 48)]
    [InlineData("legato", "true", 2)]
    public void ANumberMayBeTypedAsItIsShown(string key, string text, double number) =>
        Assert.Equal(number, new Settings().With(key, text).Values[(NumberSetting)SettingTable.Named(key)]);

    [Theory]
    [InlineData("expression", "123", "from 0 to 119")]
    [InlineData("expression", "-1", "'pressure' or")]
    [InlineData("program", "0", "from 1 to 128")]
    [InlineData("midi-channel", "17", "from 1 to 16")]
    [InlineData("split", "H3", "such as C3")]
    [InlineData("names", "Ann,B\no", "one line")]
    [InlineData("written", "C,Bflat", "did you mean")]
    public void AWrongValueGetsWhatWouldDo(string key, string text, string message) =>
        Assert.Contains(message, Assert.Throws<FormatException>(() => new Settings().With(key, text)).Message);

    [Fact]
    public void NamesKeepTheirPlacesAndStayText()
    {
        var named = new Settings().With("names", "<b>Zoë \"1\",, =Bo ");
        Assert.Equal(["<b>Zoë \"1\"", "", "=Bo"], Settings.FromConfig(Encoding.UTF8.GetBytes(named.ToConfig())).Values.Names);
    }

    [Fact]
    public void EachLayerGoesOverTheLastAndLeavesTheRest()
    {
        var profile = SettingLayer.Of(new Calibration(-40, new(30, 100)));
        var config = SettingLayer.FromConfig("""{ "gate": -50, "transpose": 3, "sensitivity": 0.5 }"""u8).Layer;
        var engine = Settings.FromPreset("speech").Under(profile, config, default(SettingLayer).With("transpose", "0")).Engine;
        Assert.Equal((2, new VelocityRange(30, 100), -50, 0.5, 0),
            (engine.Voices, engine.VelocityRange, engine.GateDb, engine.Sensitivity, engine.Transpose));
    }

    [Fact]
    public void AnotherPresetKeepsTheEveningsSettingsAndBringsItsOwn()
    {
        var evening = Settings.FromPreset("ensemble").With("voices", "4").With("tuning", "415").With("split", "C3");
        var speech = evening.WithPresetOf(Settings.FromPreset("speech"));
        Assert.Equal(Settings.FromPreset("speech").With("tuning", "415").With("split", "C3"), speech);
        Assert.Equal(evening, speech.WithPresetOf(evening));
        Assert.Equal(0.2, evening.With("sensitivity", "0.2").WithPresetOf(speech).Engine.Sensitivity);
    }

    [Fact]
    public void NumbersAreLayeredAndCheckedWithoutAllocating()
    {
        var preset = Settings.FromPreset("speech").Values;
        double Layered()
        {
            var controls = new SettingValues().With(SettingTable.Transpose, 5).With(SettingTable.Split, 48);
            var values = SettingLayer.Between(new(), controls).With(SettingTable.Program, 3).Over(preset);
            values.Engine.Validate();
            return values == preset ? 0 : values[SettingTable.Sensitivity] + values[SettingTable.Split] + values.Engine.Transpose;
        }

        Layered();
        long before = GC.GetAllocatedBytesForCurrentThread();
        double sum = Layered();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(53.85, sum, 9);
    }

    [Fact]
    public void AMegabyteThatRepeatsOneKeyIsRead()
    {
        string repeats = string.Concat(Enumerable.Repeat("\"voices\":2,\n", 80_000));
        Assert.Equal(2, Settings.FromConfig(Encoding.UTF8.GetBytes($"{{{repeats}}}")).Engine.Voices);
        var error = Assert.Throws<FormatException>(() => Settings.FromConfig(Encoding.UTF8.GetBytes($"{{{repeats}\"voices\":3}}")));
        Assert.StartsWith("line 80001: voices was already given another value on line 1", error.Message);
    }

    [Theory]
    [InlineData("""{ "\ud800": 1 }""")]
    [InlineData("""{ "scale": "\ud800" }""")]
    [InlineData("""{ "names": ["\udc00"] }""")]
    public void HalfACharacterIsRefused(string config) =>
        Assert.Contains(
            "half a character", Assert.Throws<FormatException>(() => Settings.FromConfig(Encoding.UTF8.GetBytes(config))).Message);

    /// <summary>Where they differ, the test rewrites the manual, so it passes the next time.</summary>
    [Fact]
    public void TheManualsTableIsThisOne()
    {
        string path = Path.Combine(Repository.Root, "docs", "reference", "options.md"), manual = File.ReadAllText(path);
        string table =
            "| flag, or config key | values | default | meaning |\n|---|---|---|---|\n" + string.Concat(SettingTable.All.Select(ManualRow));
        string wanted = new Regex(@"\| flag, or config key .*?\n(?=\n)", RegexOptions.Singleline).Replace(manual, _ => table, 1);
        Assert.Contains(table, wanted);
        if (manual != wanted)
        {
            File.WriteAllText(path, wanted);
            Assert.Fail("docs/reference/options.md was out of date and has been rewritten; commit it.");
        }
    }

    private static string ManualRow(Setting setting)
    {
        string values = string.Join(", ", setting.Values.Split('|').Select(value => value.Contains(" to ") ? value : $"`{value}`"));
        string unit = setting is NumberSetting { Unit: not "" } number ? $" {number.Unit}" : "";
        string help = setting.Help + (setting.EndsNotes ? " †" : "");
        return $"| `{setting.Flag ?? setting.Key}` | {values}{unit} | {setting.TextIn(new())} | {help} |\n";
    }
}
