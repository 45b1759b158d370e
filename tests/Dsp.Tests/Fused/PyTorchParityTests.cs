using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;

namespace RealtimePitch.Dsp.Tests.Fused;

[Trait("Category", "Vectors")]
public class PyTorchParityTests
{
    /// <summary>training/export.py writes the fixture beside the weights: audio, its features, and what training made of them.</summary>
    /// <remarks>The tolerance, in log-odds, is for the engine's 16-bit arithmetic.</remarks>
    [Fact]
    public void TheFeaturesAreThoseOfTheTrainingAndTheNetworkGivesPyTorchsOutputs()
    {
        using var fixture = new BinaryReader(File.OpenRead(Path.Combine(Repository.Root, "tests/Dsp.Tests/Fused/pytorch.bin")));
        var options = new EngineOptions { Sound = (SoundKind)fixture.ReadInt32(), Voices = fixture.ReadInt32() };
        var ear = FusedModel.BuiltIn[(int)Ears.For(options)];
        var (evidence, heard, stored, network) = (new Evidence(), new FeatureMap(), new FeatureMap(), new NoteNetwork(ear));
        network.Use(ear, options.Sound, options.Voices);
        evidence.Configure(options);
        ReadOnlySpan<float> samples = fixture.ReadArray<float>();
        var (resampler, hop, rows, rests) = (new Resampler(Grid.RateHz), new float[Grid.HopSamples], 0, 0);
        while (resampler.TryFillHop(ref samples, hop))
        {
            evidence.Update(hop, reduceWork: false);
            heard.Update(evidence);
            Fill(stored, new(fixture.ReadArray<sbyte>()));
            Assert.All(Enum.GetValues<Plane>(), plane => Assert.InRange(MeanDifference(heard[plane], stored[plane]), 0, 0.005));

            int[] awake = fixture.ReadArray<int>(), keys = fixture.ReadArray<int>();
            network.Step(stored, awake, keys);
            foreach (float[] actual in keys.Select(key => network.Outputs(key).ToArray()))
            {
                Assert.All(fixture.ReadArray<float>(), (expected, i) => Assert.Equal(expected, actual[i], 0.06));
            }

            (rows, rests) = (rows + keys.Length, rests + awake.Length - keys.Length);
        }

        Assert.InRange(rows, 100, int.MaxValue);
        Assert.InRange(rests, 10, int.MaxValue);
    }

    private static void Fill(FeatureMap features, Queue<sbyte> frame)
    {
        foreach (var plane in Enum.GetValues<Plane>())
        {
            foreach (ref float value in features[plane])
            {
                value = frame.Dequeue() / 127f;
            }
        }
    }

    private static double MeanDifference(Span<float> one, Span<float> other) =>
        one.ToArray().Zip(other.ToArray(), (a, b) => Math.Abs(a - b)).Average();
}
