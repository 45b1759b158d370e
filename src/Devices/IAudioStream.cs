using System.Diagnostics.CodeAnalysis;
using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices;

/// <summary>Runs on the driver's real-time thread, with the frames just captured or those to be played.</summary>
public delegate void AudioCallback(Span<float> interleaved, bool hadXrun);

/// <summary>An open input or output. After it is disposed, its callback is not called again.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "Every audio driver calls this a stream.")]
public interface IAudioStream : IDisposable
{
    AudioDevice Device { get; }

    int SampleRateHz { get; }

    int Channels { get; }

    /// <summary>The frames in a callback, as granted by the driver.</summary>
    int BufferFrames { get; }

    /// <summary>From the connector to the callback, or back, as far as the driver knows; at least one buffer.</summary>
    double DelaySeconds { get; }

    /// <summary>Whether the driver has no buffer to make up for a late callback, as on JACK.</summary>
    bool LosesLateAudio { get; }

    /// <summary>Within the callback: when its buffer was due. An input and an output in one cycle agree on it.</summary>
    long CallbackTicks => Ticks.Now;

    /// <summary>Within an input's callback: until when it may analyse, so that its notes leave in the same cycle. Mostly 0.</summary>
    long DeadlineTicks => 0;

    void Start(AudioCallback callback);

    /// <summary>Asks for another buffer while it runs. False where it must be opened anew for that.</summary>
    bool TryChangeBuffer(int? frames) => false;

    /// <summary>Makes no garbage. Throws what the callback threw, if anything.</summary>
    bool CheckAlive();
}
