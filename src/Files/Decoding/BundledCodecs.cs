using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimePitch.Files.Decoding;

/// <summary>
/// FFmpeg's decoders as the SoundFlow project builds them (soundflow-ffmpeg.h), in one library that lies beside the program.
/// </summary>
internal static unsafe class BundledCodecs
{
    private const int Float32 = 5;

    /// <summary>
    /// Where SF_Decoder has its AVCodecContext, and that its get_buffer2, in the 64-bit builds of the version in Codecs.props
    /// (libavcodec 62.11). An AVFrame begins with this many pointers to planes in every version.
    /// </summary>
    private const int ContextOffset = 8, AllocatorOffset = 408, FramePlanes = 8;

    private static readonly nint Library = Load();

    private static delegate* unmanaged[Cdecl]<nint, nint*, int, int> allocateFrame;

    public static string FileName =>
        OperatingSystem.IsWindows() ? "soundflow-ffmpeg.dll" : $"libsoundflow-ffmpeg.{(OperatingSystem.IsMacOS() ? "dylib" : "so")}";

    public static bool AreLoaded => Library != 0;

    public static nint Create() => ((delegate* unmanaged[Cdecl]<nint>)Export("sf_decoder_create"))();

    /// <summary>The first argument of each callback is <paramref name="user"/>.</summary>
    public static bool TryOpen(
        nint decoder,
        delegate* unmanaged[Cdecl]<nint, byte*, nuint, nuint> read,
        delegate* unmanaged[Cdecl]<nint, long, int, long> seek,
        nint user,
        out (int Channels, int SampleRateHz) format)
    {
        int storedFormat = 0, channels = 0, rateHz = 0;
        var open = (delegate* unmanaged[Cdecl]<nint, void*, void*, nint, int, int*, int*, int*, int>)Export("sf_decoder_init");
        int result = open(decoder, read, seek, user, Float32, &storedFormat, &channels, &rateHz);
        format = (channels, rateHz);
        return result == 0;
    }

    /// <summary>
    /// The library converts every packet as if it had the first one's channels, and would crash on fewer, which AAC may have at
    /// any packet. After this, the first channel stands in for those that a packet lacks.
    /// </summary>
    public static void FillMissingChannels(nint decoder)
    {
        if (!Environment.Is64BitProcess)
        {
            return;
        }

        var allocator = (delegate* unmanaged[Cdecl]<nint, nint*, int, int>*)(*(nint*)(decoder + ContextOffset) + AllocatorOffset);
        allocateFrame = *allocator;
        *allocator = &AllocateEveryPlane;
    }

    /// <summary>As the file states it, or as guessed from its size; not positive if unknown.</summary>
    public static long LengthFrames(nint decoder) =>
        ((delegate* unmanaged[Cdecl]<nint, long>)Export("sf_decoder_get_length_in_pcm_frames"))(decoder);

    /// <summary>False at a packet that cannot be decoded. The frames before it count, and the next call goes on after it.</summary>
    public static bool TryRead(nint decoder, float* interleaved, long frames, long* framesRead) =>
        ((delegate* unmanaged[Cdecl]<nint, float*, long, long*, int>)Export("sf_decoder_read_pcm_frames"))(
            decoder, interleaved, frames, framesRead) == 0;

    public static void Free(nint decoder) => ((delegate* unmanaged[Cdecl]<nint, void>)Export("sf_decoder_free"))(decoder);

    private static nint Export(string name) => NativeLibrary.GetExport(Library, name);

    private static nint Load()
    {
        if (!NativeLibrary.TryLoad(Path.Combine(AppContext.BaseDirectory, FileName), out nint library))
        {
            return 0;
        }

        // FFmpeg describes damaged packets on standard error. The Windows build offers no way to stop that.
        if (NativeLibrary.TryGetExport(library, "av_log_set_callback", out nint setLog))
        {
            ((delegate* unmanaged[Cdecl]<delegate* unmanaged[Cdecl]<void>, void>)setLog)(&IgnoreLog);
        }

        return library;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int AllocateEveryPlane(nint context, nint* planes, int flags)
    {
        int result = allocateFrame(context, planes, flags);
        new Span<nint>(planes, FramePlanes).Replace(0, planes[0]);
        return result;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void IgnoreLog()
    {
    }
}
