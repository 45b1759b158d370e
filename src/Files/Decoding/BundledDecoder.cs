using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimePitch.Files.Decoding;

/// <summary>Compressed audio with nothing installed: <see cref="BundledCodecs"/> on each of a file's parts in turn.</summary>
internal sealed unsafe class BundledDecoder : IAudioDecoder
{
    /// <summary>The library looks for further channels' samples where FFmpeg does not keep them.</summary>
    private const int MostChannels = 8;

    private const int MostBadPacketsInARow = 1000;

    private readonly Stream file;
    private readonly IEnumerator<FilePart> parts;
    private readonly bool isFlac;
    private NativeInput? input;
    private nint handle;
    private long framesLeft = long.MaxValue;
    private bool hasMetBadPacket;

    private BundledDecoder(Stream file)
    {
        this.file = file;
        parts = JoinedParts.Find(file, out isFlac).GetEnumerator();
        (ChannelCount, SampleRateHz) = OpenNextPart();
        if (handle != 0 && BundledCodecs.LengthFrames(handle) is > 0 and long frames)
        {
            // Whatever follows a FLAC stream is a tag, or another stream whose format may differ.
            framesLeft = isFlac ? frames : long.MaxValue;
            Seconds = (double)frames / SampleRateHz * (file.Length - parts.Current.Start) / parts.Current.Bytes;
        }
    }

    public int SampleRateHz { get; }

    public int ChannelCount { get; }

    public double? Seconds { get; }

    /// <summary>Null if the library is missing or the file is not for it.</summary>
    public static BundledDecoder? TryOpen(Stream file)
    {
        var decoder = BundledCodecs.AreLoaded ? new BundledDecoder(file) : null;
        if (decoder?.ChannelCount is > 0 and <= MostChannels)
        {
            return decoder;
        }

        decoder?.ClosePart();
        return null;
    }

    public int Read(Span<float> interleaved)
    {
        while (handle != 0 && framesLeft > 0 && !interleaved.IsEmpty)
        {
            if (ReadPart(interleaved) is > 0 and int count)
            {
                framesLeft -= count;
                return count;
            }

            if (OpenNextPart() is { Channels: > 0 } format && format != (ChannelCount, SampleRateHz))
            {
                ClosePart();
                throw new InvalidDataException("a recording with another sample rate or other channels is joined on here");
            }
        }

        return 0;
    }

    public void Dispose()
    {
        ClosePart();
        parts.Dispose();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static nuint OnRead(nint user, byte* destination, nuint count) => (nuint)NativeInput.Of(user).Read(destination, (long)count);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnSeek(nint user, long offset, int whence) => NativeInput.Of(user).Seek(offset, whence);

    private int ReadPart(Span<float> interleaved)
    {
        for (int attempt = 0; attempt < MostBadPacketsInARow; attempt++)
        {
            long count = 0;
            bool isSound;
            fixed (float* first = interleaved)
            {
                isSound = BundledCodecs.TryRead(handle, first, Math.Min(interleaved.Length / ChannelCount, framesLeft), &count);
            }

            if (input!.Failure is { } failure)
            {
                throw failure;
            }

            // A bad packet at the very end is a recording that was cut off. The lossy formats are made to go on after one anywhere.
            if (isFlac && hasMetBadPacket && count > 0)
            {
                break;
            }

            hasMetBadPacket |= !isSound;
            if (isSound || count > 0)
            {
                return (int)count;
            }
        }

        throw new InvalidDataException("the file is damaged");
    }

    /// <summary>The format of the next part that holds audio, or zeros.</summary>
    private (int Channels, int SampleRateHz) OpenNextPart()
    {
        for (ClosePart(); parts.MoveNext(); ClosePart())
        {
            (input, handle) = (new(file, parts.Current), BundledCodecs.Create());
            if (BundledCodecs.TryOpen(handle, &OnRead, &OnSeek, input.User, out var format))
            {
                BundledCodecs.FillMissingChannels(handle);
                return format;
            }
        }

        return default;
    }

    private void ClosePart()
    {
        if (handle != 0)
        {
            BundledCodecs.Free(handle);
            handle = 0;
        }

        input?.Dispose();
    }
}
