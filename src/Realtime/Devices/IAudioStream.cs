namespace RealtimePitch.Realtime.Devices;

/// <summary>Runs on the driver's real-time thread, with the frames just captured or those to be played.</summary>
internal delegate void AudioCallback(Span<float> interleaved, bool hadXrun);

/// <summary>An open input or output. After it is disposed, its callback is not called again.</summary>
internal interface IAudioStream : IDisposable
{
    AudioDevice Device { get; }

    int SampleRateHz { get; }

    int Channels { get; }

    /// <summary>Whether the driver has no buffer to make up for a late callback, as on JACK.</summary>
    bool LosesLateAudio { get; }

    void Start(AudioCallback callback);

    bool CheckAlive();
}
