using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp.Tests.Fused;

public class EarTests
{
    [Theory]
    [InlineData("general", "general")]
    [InlineData("ensemble", "ensemble")]
    [InlineData("speech", "ensemble")]
    [InlineData("solo", "solo")]
    [InlineData("voice", "voice")]
    [InlineData("guitar", "guitar")]
    [InlineData("bass", "bass")]
    [InlineData("piano", "piano")]
    public void EachPresetListensWithItsOwnFamilysWeights(string preset, string ear) =>
        Assert.Equal($"ear-{ear}.bin", Ears.Files[(int)Ears.For(Settings.FromPreset(preset).Engine)]);

    /// <summary>The detector's buffers are made for the first, and serve them all.</summary>
    [Fact]
    public void AllHaveOneShape() => Assert.Single(FusedModel.BuiltIn.Select(model => (
        model.MostActive, model.GateTaps.Count, model.GateHidden.Outputs, model.Taps.Count, model.Encode.Outputs, model.Mix.Outputs,
        model.Update.Outputs, model.Judge.Outputs, model.Decide.Outputs, string.Join(' ', model.RelativeSemitones))).Distinct());
}
