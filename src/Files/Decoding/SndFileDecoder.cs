using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimePitch.Files.Decoding;

/// <summary>FLAC, Ogg, Opus, MP3, AIFF, CAF and compressed WAV through libsndfile, where it is installed.</summary>
internal sealed unsafe class SndFileDecoder : IAudioDecoder
{
    /// <summary>libsndfile keeps the outcome of opening in globals.</summary>
    private static readonly Lock Opening = new();

    private readonly NativeInput input;
    private readonly SndFile.Info info;
    private nint handle;
    private Exception? failure;

    private SndFileDecoder(Stream file)
    {
        input = new(file, new(0, file.Length));
        var io = new SndFile.VirtualIo { Length = &OnLength, Seek = &OnSeek, Read = &OnRead, Tell = &OnTell };
        SndFile.Info found = default;
        lock (Opening)
        {
            handle = SndFile.OpenVirtual(&io, &found, input.User);
        }

        info = found;
    }

    public int SampleRateHz => info.SampleRateHz;

    public int ChannelCount => info.Channels;

    public double? Seconds => info.Frames == long.MaxValue ? null : (double)info.Frames / SampleRateHz;

    /// <summary>Null if the library is missing or finds no samples in it.</summary>
    public static SndFileDecoder? TryOpen(Stream file)
    {
        if (!SndFile.IsInstalled)
        {
            return null;
        }

        var decoder = new SndFileDecoder(file);
        if (decoder.handle != 0 && decoder.info.Frames > 0)
        {
            return decoder;
        }

        decoder.Dispose();
        return null;
    }

    public int Read(Span<float> interleaved)
    {
        if (failure is not null)
        {
            throw failure;
        }

        int count;
        fixed (float* first = interleaved)
        {
            count = (int)SndFile.ReadFrames(handle, first, interleaved.Length / ChannelCount);
        }

        failure = input.Failure;

        // An error at the very end is a recording that was cut off, which is as good as it can be.
        if (SndFile.Error(handle) is { } error && input.Position < input.Length)
        {
            failure ??= new InvalidDataException(error.Replace("Error : ", ""));
        }

        return count > 0 || failure is null ? count : throw failure;
    }

    /// <summary>
    /// Whether audio remains after <see cref="Read"/> has returned 0. The library stops at the length that it expected, which is
    /// a guess for an MP3 file that states none, and only the first part of files that were joined end to end.
    /// </summary>
    public bool HasStoppedEarly()
    {
        const int TypeMask = 0x0FFF_0000, Ogg = 0x20_0000, Mpeg = 0x23_0000, SlackBytes = 8192;
        return (info.Format & TypeMask) is Ogg or Mpeg && input.Length - input.Position > SlackBytes;
    }

    public void Dispose()
    {
        if (handle != 0)
        {
            SndFile.Close(handle);
            handle = 0;
        }

        input.Dispose();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnLength(nint user) => NativeInput.Of(user).Length;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnTell(nint user) => NativeInput.Of(user).Position;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnSeek(long offset, int whence, nint user) => NativeInput.Of(user).Seek(offset, whence);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static long OnRead(byte* destination, long count, nint user) => NativeInput.Of(user).Read(destination, count);
}
