using RealtimePitch.Dsp;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Decoding;

/// <summary>
/// An audio file of any supported kind, known by its content and streamed. Reads do I/O: not for an audio thread.
/// </summary>
public sealed class AudioFile : IDisposable
{
    public const int MaxChannels = 64;

    private const int MixFrames = 4096;

    private readonly FileStream file;
    private readonly Downmixer? mixer;
    private readonly float[] frames;
    private IAudioDecoder decoder;
    private long framesRead;

    private AudioFile(string path, FileStream file, IAudioDecoder decoder, IReadOnlyList<int>? channels)
    {
        (Path, this.file, this.decoder) = (path, file, decoder);
        mixer = ChannelCount > 1 ? new Downmixer(ChannelCount, channels) : null;
        frames = mixer is null ? [] : new float[MixFrames * ChannelCount];
    }

    public string Path { get; }

    public int SampleRateHz => decoder.SampleRateHz;

    public int ChannelCount => decoder.ChannelCount;

    /// <summary>The length, or null where the file does not say.</summary>
    public double? Seconds => decoder.Seconds;

    /// <summary>How much has been read.</summary>
    public double PositionSeconds => (double)framesRead / SampleRateHz;

    /// <summary>
    /// Opens a file. <see cref="Read"/> mixes <paramref name="channels"/>, counted from 1; all of them if null.
    /// </summary>
    /// <exception cref="UsageException">The file cannot be read; the message names it and the cause.</exception>
    public static AudioFile Open(string path, IReadOnlyList<int>? channels = null) => Open(path, channels, mayUseInstalled: true);

    /// <summary>Takes over an open file, which need have no name in any folder.</summary>
    /// <exception cref="UsageException">The file cannot be read; the message has <paramref name="shownName"/> and the cause.</exception>
    public static AudioFile Open(FileStream file, string shownName) => Open(shownName, () => file, null, mayUseInstalled: true);

    internal static AudioFile Open(string path, IReadOnlyList<int>? channels, bool mayUseInstalled) =>
        Open(path, () => InputFile.Open(path), channels, mayUseInstalled);

    /// <exception cref="InvalidDataException">The engine cannot take such audio.</exception>
    public static void CheckLimits(long sampleRateHz, int channelCount)
    {
        if (channelCount is < 1 or > MaxChannels)
        {
            throw new InvalidDataException($"it claims {channelCount} channels; 1 to {MaxChannels} are supported");
        }

        if (sampleRateHz is < PitchEngine.MinSampleRateHz or > PitchEngine.MaxSampleRateHz)
        {
            throw new InvalidDataException(
                $"its sample rate is {sampleRateHz} Hz; " +
                $"{PitchEngine.MinSampleRateHz} to {PitchEngine.MaxSampleRateHz} Hz are supported");
        }
    }

    /// <summary>Reads the next samples, mixed to mono, and returns how many; 0 at the end.</summary>
    /// <exception cref="UsageException">The file is damaged from here on, or holds no samples at all.</exception>
    public int Read(Span<float> mono)
    {
        if (mixer is null)
        {
            return ReadInterleaved(mono);
        }

        int count = ReadInterleaved(frames.AsSpan(0, Math.Min(mono.Length, MixFrames) * ChannelCount));
        mixer.Mix(frames, mono[..count]);
        return count;
    }

    /// <summary>Reads the next frames with all their channels and returns how many frames; 0 at the end.</summary>
    /// <exception cref="UsageException">The file is damaged from here on, or holds no samples at all.</exception>
    public int ReadInterleaved(Span<float> interleaved)
    {
        try
        {
            interleaved = interleaved[..^(interleaved.Length % ChannelCount)];
            int count = decoder.Read(interleaved);
            if (count == 0 && decoder is SndFileDecoder first && first.HasStoppedEarly())
            {
                count = ContinueWithAnother(interleaved);
            }

            framesRead += count;
            return framesRead > 0 ? count : throw new InvalidDataException("it holds no samples");
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            string where = framesRead > 0 ? FormattableString.Invariant($"unreadable after {PositionSeconds:F1} s: ") : "";
            throw new UsageException($"{Path}: {where}{FileErrors.Cause(error)}");
        }
    }

    public void Dispose()
    {
        decoder.Dispose();
        file.Dispose();
    }

    private static AudioFile Open(string name, Func<FileStream> open, IReadOnlyList<int>? channels, bool mayUseInstalled)
    {
        FileStream? file = null;
        IAudioDecoder? decoder = null;
        try
        {
            file = open();
            decoder = OpenDecoder(file, mayUseInstalled);
            CheckLimits(decoder.SampleRateHz, decoder.ChannelCount);
            if (channels?.Max() > decoder.ChannelCount)
            {
                throw new InvalidDataException($"there is no channel {channels.Max()}; the file has {decoder.ChannelCount}");
            }

            return new AudioFile(name, file, decoder, channels);
        }
        catch (Exception error) when (error is InvalidDataException || FileErrors.Covers(error))
        {
            decoder?.Dispose();
            file?.Dispose();
            throw new UsageException($"{name}: {FileErrors.Cause(error)}");
        }
    }

    /// <summary>
    /// What is installed goes before the bundled codecs: libsndfile takes less memory and checks every FLAC frame's sum, and ffmpeg
    /// keeps a video's sound in step with its picture.
    /// </summary>
    private static IAudioDecoder OpenDecoder(FileStream file, bool mayUseInstalled)
    {
        IAudioDecoder? Ffmpeg() => mayUseInstalled ? FfmpegDecoder.TryOpen(file) : null;
        IAudioDecoder? Bundled() => BundledDecoder.TryOpen(file);
        var decoder = AudioFormats.Recognise(file) is "M4A" or "AAC" or "WebM" or "WMA"
            ? Ffmpeg() ?? Bundled()
            : WavDecoder.TryOpen(file) ?? (mayUseInstalled ? SndFileDecoder.TryOpen(file) : null) ?? Bundled() ?? Ffmpeg();
        return decoder ?? throw new InvalidDataException(Unreadable.Explain(file));
    }

    private int ContinueWithAnother(Span<float> interleaved)
    {
        var next = FfmpegDecoder.TryOpen(file) ?? OpenDecoder(file, mayUseInstalled: false);
        if ((next.SampleRateHz, next.ChannelCount) != (SampleRateHz, ChannelCount))
        {
            next.Dispose();
            throw new InvalidDataException("the file is longer than it says, and the rest has another sample rate or other channels");
        }

        decoder.Dispose();
        decoder = next;
        for (long left = framesRead, count = 1; left > 0 && count > 0; left -= count)
        {
            count = decoder.Read(interleaved[..(int)Math.Min(interleaved.Length, left * ChannelCount)]);
        }

        return decoder.Read(interleaved);
    }
}
