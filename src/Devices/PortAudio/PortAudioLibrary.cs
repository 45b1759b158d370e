using System.Runtime.InteropServices;
using RealtimePitch.Devices.Jack;
using RealtimePitch.Shared;

namespace RealtimePitch.Devices.PortAudio;

/// <summary>
/// A thin binding of portaudio.h, from starting to stopping. Use within a <see cref="DriverScope"/>.
/// PortAudio counts its starts and looks for devices only at the first, so its list stands still while any stream is open.
/// </summary>
internal sealed unsafe class PortAudioLibrary : IDisposable
{
    private const int AlsaHostType = 8;
    private const int PlaybackPeriods = 3;

    // A long ring does not delay an input, which is read a period at a time. It outlasts a stall, and holds the bursts in which
    // a sound server delivers when its own period is longer than ours.
    private const int CaptureRingFrames = 8192;

    private static readonly nint Library = NativeModule.TryLoad("portaudio", 2);

    public PortAudioLibrary()
    {
        if (Library == 0)
        {
            throw DeviceException.MissingLibrary("PortAudio", "libportaudio2", "portaudio");
        }

        DriverMessages.Hide();
        if (JackServer.KeepOut(() => Call("Pa_Initialize")) is < 0 and int error)
        {
            throw new DeviceException($"the audio system cannot be started: {Describe(error)}");
        }
    }

    public bool IsStopped { get; private set; }

    /// <summary>Calls one of the functions that take only a stream.</summary>
    public static int Call(string function, nint stream) => ((delegate* unmanaged<nint, int>)Export(function))(stream);

    public static string Describe(int error) =>
        Marshal.PtrToStringUTF8(((delegate* unmanaged<int, nint>)Export("Pa_GetErrorText"))(error))!;

    /// <summary>Opens a stream of interleaved floats; a negative result is an error.</summary>
    public static int Open(
        out nint stream, bool isInput, int device, int channels, int sampleRateHz, int bufferFrames, nint callback, nint callbackData)
    {
        const uint Float32 = 1;
        int periods = 1;
        if (IsAlsa(device))
        {
            periods = isInput ? Math.Max(4, CaptureRingFrames / bufferFrames) : PlaybackPeriods;
            _ = ((delegate* unmanaged<int, int>)Export("PaAlsa_SetNumPeriods"))(periods);
        }

        // On ALSA, PortAudio cuts this latency down to whole frames for the ring, and divides that by the periods.
        var format = new StreamParameters(device, channels, new(Float32), (periods * bufferFrames + 0.25) / sampleRateHz, 0);
        var open = (delegate* unmanaged<nint*, StreamParameters*, StreamParameters*, double, CULong, CULong, nint, nint, int>)
            Export("Pa_OpenStream");

        // On CoreAudio it takes the device's own delay off the latency, and would be left with the smallest buffer there is.
        CULong framesPerBuffer = new(IsAlsa(device) ? 0 : (uint)bufferFrames);
        nint opened = 0;
        int result = open(
            &opened, isInput ? &format : null, isInput ? null : &format, sampleRateHz, framesPerBuffer, default, callback, callbackData);
        stream = opened;
        return result;
    }

    /// <summary>The delay that PortAudio reports; 0 for an input of ALSA's, where it reports the length of the ring.</summary>
    public static double DelaySeconds(nint stream, bool isInput, int device)
    {
        var info = ((delegate* unmanaged<nint, StreamInfo*>)Export("Pa_GetStreamInfo"))(stream);
        return !isInput ? info->OutputSeconds : IsAlsa(device) ? 0 : info->InputSeconds;
    }

    public List<AudioDevice> List(bool isInput)
    {
        ObjectDisposedException.ThrowIf(IsStopped, this);
        int defaultIndex = Call(isInput ? "Pa_GetDefaultInputDevice" : "Pa_GetDefaultOutputDevice");
        List<AudioDevice> devices = [];
        for (int index = 0, count = Call("Pa_GetDeviceCount"); index < count; index++)
        {
            var info = Device(index);
            if ((isInput ? info->Inputs : info->Outputs) is > 0 and int channels)
            {
                string system = Marshal.PtrToStringUTF8(Host(info->Host)->Name)!;
                devices.Add(new(index, Marshal.PtrToStringUTF8(info->Name)!, system, channels, (int)info->RateHz, index == defaultIndex));
            }
        }

        return devices;
    }

    public void Dispose()
    {
        _ = IsStopped ? 0 : Call("Pa_Terminate");
        IsStopped = true;
    }

    private static bool IsAlsa(int device) => Host(Device(device)->Host)->Type == AlsaHostType;

    private static int Call(string function) => ((delegate* unmanaged<int>)Export(function))();

    private static HostInfo* Host(int index) => ((delegate* unmanaged<int, HostInfo*>)Export("Pa_GetHostApiInfo"))(index);

    private static DeviceInfo* Device(int index) => ((delegate* unmanaged<int, DeviceInfo*>)Export("Pa_GetDeviceInfo"))(index);

    private static nint Export(string name) => NativeLibrary.GetExport(Library, name);

    private readonly record struct HostInfo(int Version, int Type, nint Name);

    private readonly record struct DeviceInfo(
        int Version, nint Name, int Host, int Inputs, int Outputs,
        double LowInputSeconds, double LowOutputSeconds, double HighInputSeconds, double HighOutputSeconds, double RateHz);

    private readonly record struct StreamInfo(int Version, double InputSeconds, double OutputSeconds);

    private readonly record struct StreamParameters(int Device, int Channels, CULong Format, double LatencySeconds, nint HostData);
}
