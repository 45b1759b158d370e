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
        ModelFile.Embedded("ear-piano.bin").CopyTo(file);
        file.GetBuffer()[changedByte] ^= 1;
        file.Position = 0;

        var refusal = Assert.Throws<InvalidDataException>(() => ModelFile.Open("ear-piano.bin", file));
        Assert.Matches($"^ear-piano.bin .*{fault}", refusal.Message);
    }

    [Fact]
    public void OneModelsFileIsNotTakenForAnothers() =>
        Assert.Throws<InvalidDataException>(() => ModelFile.Open("hindsight.bin", ModelFile.Embedded("thresholds.bin")));
}
