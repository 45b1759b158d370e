using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Dsp.Streams;

namespace RealtimePitch.Dsp;

/// <summary>
/// What each model hears: the grid and its filters, the layout and scales of its features, and the models that come before it.
/// A changed formula shows in none of these; the parity test catches that.
/// </summary>
internal static class ModelFeatures
{
    /// <summary>FNV-1a, over the numbers in thousandths.</summary>
    public static uint HashFor(string name)
    {
        uint hash = 2_166_136_261;
        double[] grid = [Grid.RateHz, Grid.HopSamples, Grid.Bins, SlidingCqt.SharpBandwidthHz(440), SlidingCqt.FastBandwidthHz(440)];
        foreach (double number in (double[])[.. grid, .. NumbersFor(name)])
        {
            hash = unchecked((hash ^ (uint)(long)Math.Round(1000 * number)) * 16_777_619);
        }

        return hash;
    }

    private static double[] EarChecksums() => Array.ConvertAll(Ears.Files, name => (double)ModelFile.ChecksumOf(name));

    private static double[] NumbersFor(string name) => name switch
    {
        "templates.bin" => [],
        "cues.bin" => [ModelFile.ChecksumOf("templates.bin"), OnsetCues.Count, HoldCues.Count],
        _ when Ears.Files.Contains(name) => [
            ModelFile.ChecksumOf("templates.bin"), LevelReference.HeadroomDb, LevelReference.LettingGoSeconds, .. FeatureMap.Scales,
            PlayingHistory.Length],
        "thresholds.bin" => EarChecksums(),
        "hindsight.bin" => [.. EarChecksums(), OnsetFeatures.Count],
        "instruments.bin" => [NoteFeatures.Count, Timbre.Length],
        "choices.bin" => [ModelFile.ChecksumOf("instruments.bin"), ChoiceFeatures.Count],
        _ => throw new ArgumentException($"{name} is no model", nameof(name)),
    };
}
