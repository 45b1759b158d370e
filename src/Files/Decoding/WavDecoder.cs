using System.Runtime.InteropServices;
using NAudio.Wave;

namespace RealtimePitch.Files.Decoding;

/// <summary>Integer and floating-point WAV through NAudio, with no native library.</summary>
internal sealed class WavDecoder : IAudioDecoder
{
    private readonly Stream file;
    private readonly ISampleProvider samples;
    private readonly bool isSixteenBit;
    private long framesLeft;

    private WavDecoder(Stream file, WavLayout layout)
    {
        this.file = file;
        samples = new RawSourceWaveStream(file, layout.Format).ToSampleProvider();
        isSixteenBit = layout.Format is { Encoding: WaveFormatEncoding.Pcm, BitsPerSample: 16 };
        file.Position = layout.DataStart;
        framesLeft = layout.DataBytes / layout.Format.BlockAlign;
        Seconds = framesLeft > 0 ? (double)framesLeft / SampleRateHz : throw new InvalidDataException("it holds no samples");
    }

    public int SampleRateHz => samples.WaveFormat.SampleRate;

    public int ChannelCount => samples.WaveFormat.Channels;

    public double? Seconds { get; }

    /// <summary>Null if it is not WAV or is compressed.</summary>
    public static WavDecoder? TryOpen(Stream file) => WavLayout.Read(file) is { } layout ? new(file, layout) : null;

    public int Read(Span<float> interleaved)
    {
        int wanted = (int)Math.Min(interleaved.Length / ChannelCount, framesLeft);
        var room = interleaved[..(wanted * ChannelCount)];
        int count = wanted == 0 ? 0 : (isSixteenBit ? ReadSixteenBit(room) : samples.Read(room)) / ChannelCount;
        framesLeft -= count;
        return count;
    }

    public void Dispose()
    {
    }

    /// <summary>The usual format, several times quicker than through NAudio. It is widened in place, from the end.</summary>
    private int ReadSixteenBit(Span<float> room)
    {
        var values = MemoryMarshal.Cast<float, short>(room)[..room.Length];
        var bytes = MemoryMarshal.AsBytes(values);
        int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(short);
        for (int i = count - 1; i >= 0; i--)
        {
            room[i] = values[i] * (1f / 32768);
        }

        return count;
    }
}
