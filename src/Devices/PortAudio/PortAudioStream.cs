using System.Runtime.InteropServices;
using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.PortAudio;

/// <summary>An input or an output through PortAudio, which it keeps started for as long as it is open.</summary>
internal sealed unsafe class PortAudioStream : IAudioStream
{
    private const uint InputOverflowOrOutputUnderflow = 2 | 4;

    private readonly PortAudioLibrary library;
    private readonly CallbackFault fault = new();
    private readonly nint stream;
    private readonly double reportedDelaySeconds;
    private readonly int wantedFrames;
    private int longestFrames;
    private GCHandle self;
    private volatile AudioCallback? callback;

    // CoreAudio raises its own threads; ALSA's is an ordinary one.
    private bool needsPriority = OperatingSystem.IsLinux();

    /// <summary>Needs a <see cref="DriverScope"/>.</summary>
    public PortAudioStream(PortAudioLibrary library, AudioDevice device, bool isInput, int channels, int sampleRateHz, int bufferFrames)
    {
        (this.library, Device, Channels, SampleRateHz, wantedFrames) = (library, device, channels, sampleRateHz, bufferFrames);
        self = GCHandle.Alloc(this);
        delegate* unmanaged<float*, float*, CULong, nint, CULong, nint, int> entry = &OnAudio;
        int result = PortAudioLibrary.Open(
            out stream, isInput, device.Index, channels, sampleRateHz, bufferFrames, (nint)entry, GCHandle.ToIntPtr(self));
        if (result < 0)
        {
            self.Free();
            throw new DeviceException(sampleRateHz == device.SampleRateHz
                ? $"{device.Title} cannot be opened ({PortAudioLibrary.Describe(result)}); is another program using it?"
                : $"{device.Title} cannot be opened at {sampleRateHz} Hz; it runs at {device.SampleRateHz} Hz");
        }

        reportedDelaySeconds = PortAudioLibrary.DelaySeconds(stream, isInput, device.Index);
    }

    public AudioDevice Device { get; }

    public int SampleRateHz { get; }

    public int Channels { get; }

    /// <summary>The longest callback so far: ALSA cuts one in two at the end of its ring.</summary>
    public int BufferFrames => longestFrames > 0 ? longestFrames : wantedFrames;

    public double DelaySeconds => Math.Max(reportedDelaySeconds, (double)BufferFrames / SampleRateHz);

    public bool LosesLateAudio => false;

    public void Start(AudioCallback callback)
    {
        using var scope = DriverScope.Enter();
        this.callback = callback;
        if (PortAudioLibrary.Call("Pa_StartStream", stream) is < 0 and int error)
        {
            throw new DeviceException($"{Device.Title} cannot be started: {PortAudioLibrary.Describe(error)}");
        }
    }

    public bool CheckAlive()
    {
        using var scope = DriverScope.Enter(hideWarnings: false);
        fault.ThrowIfAny();
        return PortAudioLibrary.Call("Pa_IsStreamActive", stream) == 1;
    }

    public void Dispose()
    {
        using var scope = DriverScope.Enter();
        callback = null;
        if (!library.IsStopped)
        {
            // Closing aborts a stream that is still running.
            _ = PortAudioLibrary.Call("Pa_CloseStream", stream);
            library.Dispose();
            self.Free();
        }
    }

    [UnmanagedCallersOnly]
    private static int OnAudio(float* input, float* output, CULong frames, nint times, CULong flags, nint data)
    {
        var owner = (PortAudioStream)GCHandle.FromIntPtr(data).Target!;
        try
        {
            owner.Exchange(input, output, (int)frames.Value, hadXrun: (flags.Value & InputOverflowOrOutputUnderflow) != 0);
        }
        catch (Exception error)
        {
            owner.fault.Keep(error);
        }

        return 0;
    }

    private void Exchange(float* input, float* output, int frames, bool hadXrun)
    {
        if (needsPriority)
        {
            needsPriority = false;
            Worker.TryBecomeRealTime(RealTimeRank.Capture);
        }

        longestFrames = Math.Max(longestFrames, frames);
        var samples = new Span<float>(input is null ? output : input, frames * Channels);
        if (input is null)
        {
            samples.Clear();
        }

        callback?.Invoke(samples, hadXrun);
    }
}
