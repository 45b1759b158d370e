using RealtimePitch.Files.Decoding;

namespace RealtimePitch.Files.Tests.Decoding;

/// <summary>Files written by ffmpeg and SoX against the samples that they were made from.</summary>
public class AudioFormatTests : AudioFileTest
{
    [Theory]
    [InlineData("a.wav", "-c:a pcm_s24le")]
    [InlineData("a.wav", "-c:a pcm_s32le")]
    [InlineData("a.wav", "-c:a pcm_f32le")]
    [InlineData("a.wav", "-c:a pcm_f64le")]
    [InlineData("a.wav", "-rf64 always")]
    [InlineData("a.wav", "-write_bext 1 -write_peak on")]
    [InlineData("a.wav", "-seekable 0")]
    [InlineData("a.w64", "")]
    [InlineData("a.aiff", "")]
    [InlineData("a.aiff", "-c:a pcm_s24be")]
    [InlineData("a.aiff", "-seekable 0")]
    [InlineData("a.aifc", "-c:a pcm_s16le")]
    [InlineData("a.aifc", "-c:a pcm_f32be")]
    [InlineData("a.flac", "")]
    [InlineData("a.flac", "-seekable 0")]
    [InlineData("a.oga", "-c:a flac")]
    [InlineData("a.caf", "")]
    [InlineData("a.caf", "-seekable 0")]
    [InlineData("a.caf", "-c:a alac")]
    [InlineData("a.m4a", "-c:a alac")]
    [InlineData("really flac.wav", "-f flac")]
    [InlineData("really wav.mp3", "-f wav")]
    [InlineData("Дуэт 二重奏 🎻 (take 1).flac", "")]
    [InlineData("-ثنائي 'x' %d $y; z", "-c:a alac -f ipod")]
    public void ALosslessFileGivesTheSameSamples(string name, string options) =>
        Assert.Equal(Clean, ReadAll(Encode(name, options)));

    [Fact]
    public void BigEndianWavGivesTheSameSamples()
    {
        Tool.Run("sox", Scratch.Write("a.wav", WavBytes.Of(RateHz, Clean)), "-B", Scratch["rifx.wav"]);
        Assert.Equal(Clean, ReadAll(Scratch["rifx.wav"]));
    }

    [Theory]
    [InlineData("a.wav", "-c:a pcm_u8")]
    [InlineData("a.wav", "-c:a pcm_mulaw")]
    [InlineData("a.wav", "-c:a adpcm_ms")]
    [InlineData("a.ogg", "-c:a libvorbis")]
    [InlineData("a.opus", "")]
    [InlineData("a.mp3", "-b:a 128k")]
    [InlineData("a.mp3", "-q:a 2 -id3v2_version 0")]
    [InlineData("a.m4a", "-b:a 128k")]
    public void ALossyFileGivesNearlyTheSameSamplesAtTheSameTimes(string name, string options)
    {
        float[] samples = ReadAll(Encode(name, options));
        Assert.InRange(samples.Length, Clean.Length, Clean.Length + 2048);
        Assert.InRange(ErrorDb(samples), -90, -18);
    }

    [Fact]
    public void AVariableRateMp3WithoutItsLengthIsReadToItsEnd()
    {
        // The first frames are the largest, so a length guessed from them falls far short.
        var random = new Random(1);
        float[] samples =
            [.. Enumerable.Range(0, RateHz).Select(_ => random.NextSingle() - 0.5f), .. new float[8 * RateHz], .. Clean];
        Assert.InRange(ReadAll(Encode("a.mp3", "-q:a 0 -write_xing 0", samples)).Length, samples.Length, samples.Length + 4608);
    }

    [Theory]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    public void FilesJoinedEndToEndAreReadToTheEnd(string name)
    {
        byte[] first = File.ReadAllBytes(Encode(name, "-q:a 6"));
        byte[] second = File.ReadAllBytes(Encode($"2{name}", "-q:a 6", [.. Clean, .. Clean, .. Clean, .. Clean]));
        Assert.InRange(ReadAll([.. first, .. second]).Length, 5 * Clean.Length - 4608, 5 * Clean.Length + 9216);
    }

    [Theory]
    [InlineData("a.flac")]
    [InlineData("a.aiff")]
    [InlineData("a.caf")]
    [InlineData("a.mp3")]
    public void AFileCutShortGivesWhatItHolds(string name)
    {
        float[] whole = ReadAll(Encode(name, ""));
        byte[] bytes = File.ReadAllBytes(Scratch[name]);

        float[] part = ReadAll(Scratch.Write(name, bytes[..(bytes.Length * 3 / 4)]));

        Assert.InRange(part.Length, whole.Length / 2, whole.Length - 1);
        Assert.Equal(whole[..(whole.Length / 2)], part[..(whole.Length / 2)]);
    }

    [Fact]
    public void AnM4aWithoutItsIndexIsCalledThat()
    {
        byte[] bytes = File.ReadAllBytes(Encode("a.m4a", ""));
        Assert.Contains("cut off before its index", Assert.Throws<UsageException>(() => ReadAll(bytes[..(bytes.Length / 2)])).Message);
    }

    [Theory]
    [InlineData("a.wav", "")]
    [InlineData("a.m4a", "-c:a alac")]
    public void AnOpenFileNeedsNoName(string name, string options)
    {
        var open = new FileStream(Encode(name, options), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        File.Delete(Scratch[name]);
        open.Seek(0, SeekOrigin.End);
        using var file = AudioFile.Open(open, "dropped");
        float[] start = new float[1000];
        Assert.Equal(start.Length, file.Read(start));
        Assert.Equal(Clean[..start.Length], start);
    }

    [Fact]
    public void DamageInTheMiddleIsReportedWithItsTime()
    {
        byte[] bytes = File.ReadAllBytes(Encode("a.flac", "", [.. Enumerable.Repeat(Clean, 10).SelectMany(part => part)]));
        Array.Clear(bytes, bytes.Length / 2, 5000);
        Assert.Matches(@"unreadable after [678]\.\d s", Assert.Throws<UsageException>(() => ReadAll(bytes)).Message);
    }

    [Theory]
    [InlineData("a.wav")]
    [InlineData("a.flac")]
    [InlineData("a.m4a")]
    public void TheRateChannelsAndLengthAreKnown(string name)
    {
        using var file = AudioFile.Open(Encode(name, "-ar 22050 -ac 2"));
        var block = new float[4096];
        while (file.Read(block) > 0)
        {
        }

        Assert.Equal((22_050, 2), (file.SampleRateHz, file.ChannelCount));
        Assert.Equal(1.5, file.Seconds!.Value, 0.06);
    }
}
