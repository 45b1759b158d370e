namespace RealtimePitch.Files.Decoding;

/// <summary>
/// Streams a file's samples. Throws <see cref="InvalidDataException"/>, with the cause, where the file is damaged.
/// Disposing leaves the file open.
/// </summary>
internal interface IAudioDecoder : IDisposable
{
    int SampleRateHz { get; }

    int ChannelCount { get; }

    /// <summary>The length as far as it is known beforehand.</summary>
    double? Seconds { get; }

    /// <summary>Reads whole frames and returns how many; 0 at the end.</summary>
    int Read(Span<float> interleaved);
}
