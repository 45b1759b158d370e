using RealtimePitch.Files.Decoding;

namespace RealtimePitch.Files.Tests.Decoding;

/// <summary>The codecs that ship with the program, against libsndfile and the samples that the files were made from.</summary>
public class BundledDecoderTests : AudioFileTest
{
    [Theory]
    [InlineData("a.flac", "", double.NegativeInfinity)]
    [InlineData("a.flac", "-seekable 0", double.NegativeInfinity)]
    [InlineData("a.flac", "-sample_fmt s32 -ar 96000 -ac 6", double.NegativeInfinity)]
    [InlineData("a.oga", "-c:a flac", double.NegativeInfinity)]
    [InlineData("a.mp3", "-b:a 128k -ac 2", -100)]
    [InlineData("a.mp3", "-q:a 2 -ar 44100 -id3v2_version 0", -100)]
    [InlineData("a.mp3", "-ar 22050", -100)]
    [InlineData("a.mp3", "-ar 8000", -100)]
    [InlineData("a.mp3", "-b:a 128k -write_xing 0", -100)]
    [InlineData("a.mp2", "", -80)] // FFmpeg decodes layer II to 16 bits.
    [InlineData("a.ogg", "-c:a libvorbis -ac 2", -100)]
    [InlineData("a.opus", "-b:a 96k", -90)]
    [InlineData("a.m4a", "-ar 44100 -ac 2 -aac_pns 0", -90)]
    [InlineData("a.m4a", "-c:a alac", double.NegativeInfinity)]
    [InlineData("a.aac", "-aac_pns 0 -write_id3v2 1", -90)]
    public void TheSamplesAndTheirTimesAreThoseOfTheInstalledLibraries(string name, string options, double mostErrorDb)
    {
        string path = Encode(name, options);
        using var installed = AudioFile.Open(path);
        using var bundled = Open(File.ReadAllBytes(path));

        float[] expected = ReadFrames(installed.ReadInterleaved, installed.ChannelCount), actual = ReadFrames(bundled);

        Assert.Equal((installed.SampleRateHz, installed.ChannelCount), (bundled.SampleRateHz, bundled.ChannelCount));
        Assert.Equal(expected.Length, actual.Length);
        double errorDb = 10 * Math.Log10(expected.Zip(actual, (a, b) => Math.Pow(a - b, 2)).Sum() / expected.Sum(a => (double)a * a));
        Assert.InRange(errorDb, double.NegativeInfinity, mostErrorDb);
    }

    [Theory]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    public void JoinedFilesAreEachReadWhole(string name)
    {
        byte[] one = File.ReadAllBytes(Encode(name, ""));
        float[] samples = ReadFrames(Open(one));
        Assert.Equal([.. samples, .. samples], ReadFrames(Open([.. one, .. "TAG"u8, .. new byte[125], .. one])));
    }

    [Theory]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    public void AJoinedPartWithFewerChannelsIsRefused(string name)
    {
        byte[] joined = [.. File.ReadAllBytes(Encode(name, "-ac 2")), .. File.ReadAllBytes(Encode($"2{name}", ""))];
        Assert.Contains("other channels", Assert.Throws<InvalidDataException>(() => ReadFrames(Open(joined))).Message);
    }

    [Fact]
    public void WmaIsDecodedAsFfmpegDecodesIt()
    {
        Tool.Run("ffmpeg", "-v", "error", "-i", Encode("a.wma", ""), "-c:a", "pcm_f32le", Scratch["decoded.wav"]);
        float[] samples = ReadFrames(Open(File.ReadAllBytes(Scratch["a.wma"])));
        Assert.Equal(ReadAll(Scratch["decoded.wav"]), samples, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void AacThatTurnsFromStereoToMonoGoesOnInBothChannels()
    {
        byte[] joined = [.. File.ReadAllBytes(Encode("a.aac", "-ac 2")), .. File.ReadAllBytes(Encode("b.aac", ""))];
        float[] mono = ReadFrames(Open(File.ReadAllBytes(Scratch["b.aac"]))), samples = ReadFrames(Open(joined));

        Assert.Equal(4 * mono.Length, samples.Length);
        Assert.All(samples[^mono.Length..].Chunk(2), frame => Assert.Equal(frame[0], frame[1]));
        var right = samples[^(2 * RateHz)..^RateHz].Chunk(2).Select(frame => frame[1]);
        Assert.Equal(mono[^RateHz..^(RateHz / 2)], right, (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [InlineData("-movflags +faststart")]
    [InlineData("-movflags +faststart -c:a alac")]
    [InlineData("-movflags empty_moov -frag_duration 200000")]
    public void ACutOffM4aIsReadAsFarAsItGoes(string options)
    {
        byte[] file = File.ReadAllBytes(Encode("a.m4a", options));
        float[] whole = ReadFrames(Open(file)), part = ReadFrames(Open(file[..(file.Length * 3 / 4)]));
        Assert.InRange(part.Length, whole.Length / 2, whole.Length - 1);
        Assert.Equal(whole[..(whole.Length / 2)], part[..(whole.Length / 2)]);
    }

    [Fact]
    public void FlacIsReadBehindATagAndAsFarAsItGoes()
    {
        byte[] flac = File.ReadAllBytes(Encode("a.flac", ""));
        Assert.Equal(Clean, ReadFrames(Open([.. "ID3"u8, 4, 0, 0, 0, 0, 1, 0, .. new byte[128], .. flac, .. "TAG"u8, .. new byte[125]])));

        float[] part = ReadFrames(Open(flac[..(flac.Length * 3 / 4)]));
        Assert.InRange(part.Length, Clean.Length / 2, Clean.Length - 1);
        Assert.Equal(Clean[..part.Length], part);
    }

    [Fact]
    public void DamageInTheMiddleOfFlacIsReportedWithItsTime()
    {
        byte[] bytes = File.ReadAllBytes(Encode("a.flac", "", [.. Enumerable.Repeat(Clean, 10).SelectMany(part => part)]));
        Array.Clear(bytes, bytes.Length / 2, 5000);
        using var file = AudioFile.Open(Scratch.Write("b.flac", bytes), null, mayUseInstalled: false);
        Assert.Matches(@"unreadable after [678]\.\d s", Assert.Throws<UsageException>(() => ReadFrames(file.Read, 1)).Message);
    }

    [Theory]
    [InlineData("a.flac")]
    [InlineData("a.mp3")]
    [InlineData("a.ogg")]
    [InlineData("a.opus")]
    [InlineData("a.m4a")]
    [InlineData("a.aac")]
    [InlineData("a.wma")]
    public void ADamagedFileGivesSamplesOrAnErrorAndNeverACrash(string name)
    {
        byte[] whole = File.ReadAllBytes(Encode(name, "-ac 2"));
        var random = new Random(1);
        for (int round = 0; round < 40; round++)
        {
            byte[] bytes = [.. whole];
            for (int spot = 0; spot <= round % 8; spot++)
            {
                random.NextBytes(bytes.AsSpan(random.Next(bytes.Length - 64), random.Next(1, 64)));
            }

            using var decoder = BundledDecoder.TryOpen(new MemoryStream(bytes));
            var error = Record.Exception(() => decoder is null ? [] : ReadFrames(decoder));
            Assert.True(error is null or InvalidDataException, $"{error}");
        }
    }

    [Fact]
    public void APlaylistBehindATagIsNotOpened() =>
        Assert.Null(BundledDecoder.TryOpen(new MemoryStream([.. "ID3"u8, 4, 0, 0, 0, 0, 0, 0, .. "ffconcat version 1.0\nfile a.wav\n"u8])));

    private static BundledDecoder Open(byte[] file) => Assert.IsType<BundledDecoder>(BundledDecoder.TryOpen(new MemoryStream(file)));

    private static float[] ReadFrames(BundledDecoder decoder)
    {
        using (decoder)
        {
            return ReadFrames(decoder.Read, decoder.ChannelCount);
        }
    }

    private static float[] ReadFrames(Func<Span<float>, int> read, int channels)
    {
        List<float> samples = [];
        var block = new float[1000 * channels];
        while (read(block) is > 0 and int count)
        {
            samples.AddRange(block.AsSpan(0, count * channels));
        }

        return [.. samples];
    }
}
