namespace RealtimePitch.Dsp.Tests.Engine;

public class ModelFileTests
{
    [Theory]
    [InlineData(0, "is not a model file")]
    [InlineData(4, "has version 0")]
    [InlineData(8, "other features")]
    public void AFileWhoseHeadDoesNotFitIsRefusedByName(int changedByte, string fault)
    {
        using var file = new MemoryStream();
        ModelFile.Embedded("fused.bin").CopyTo(file);
        file.GetBuffer()[changedByte] ^= 1;
        file.Position = 0;

        Assert.Matches($"^fused.bin .*{fault}", Assert.Throws<InvalidDataException>(() => ModelFile.Open("fused.bin", file)).Message);
    }

    [Fact]
    public void OneModelsFileIsNotTakenForAnothers() =>
        Assert.Throws<InvalidDataException>(() => ModelFile.Open("hindsight.bin", ModelFile.Embedded("thresholds.bin")));
}
