using System.Runtime.Versioning;

namespace RealtimePitch.Devices.Windows;

/// <summary>One direction of an <see cref="AsioSession"/>. The input starts and closes it; the output only joins in.</summary>
[SupportedOSPlatform("windows")]
internal sealed class AsioStream(AsioSession session, bool isInput) : IAudioStream
{
    private readonly CallbackFault fault = new();

    public AudioDevice Device => session.Device;

    public int SampleRateHz => Device.SampleRateHz;

    public int Channels => isInput ? session.Inputs : session.Outputs;

    public int BufferFrames => session.BufferFrames;

    public double DelaySeconds =>
        (double)Math.Max(BufferFrames, isInput ? session.DelayFrames.Input : session.DelayFrames.Output) / SampleRateHz;

    public bool LosesLateAudio => true;

    public void Start(AudioCallback callback)
    {
        session.Connect(isInput, (interleaved, hadXrun) =>
        {
            try
            {
                callback(interleaved, hadXrun);
            }
            catch (Exception error)
            {
                fault.Keep(error);
            }
        });
        if (isInput)
        {
            AsioSession.Control(Device, session.Start);
        }
    }

    public bool CheckAlive()
    {
        fault.ThrowIfAny();
        return session.IsAlive;
    }

    public void Dispose()
    {
        session.Connect(isInput, null);
        if (isInput)
        {
            AsioSession.Control(Device, session.Close);
        }
    }
}
