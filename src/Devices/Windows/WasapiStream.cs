using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio.CoreAudioApi;
using RealtimePitch.Devices.Threading;

namespace RealtimePitch.Devices.Windows;

/// <summary>A WASAPI input or output, served by a thread of its own.</summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class WasapiStream : IAudioStream
{
    /// <summary>A device that is unplugged stops waking us, and says why only when it is next asked.</summary>
    private const int LongestWaitMs = 100;

    private readonly WasapiClient wasapi;
    private readonly AudioCaptureClient? capture;
    private readonly AudioRenderClient? render;
    private readonly AutoResetEvent periodEnded = new(false);
    private readonly CallbackFault fault = new();
    private readonly float[] samples;
    private readonly int queuedOutputFrames;
    private Thread? thread;
    private bool hasCaptured;
    private volatile bool hasStopped;

    public WasapiStream(WasapiClient wasapi, AudioDevice device, bool isInput, int sampleRateHz)
    {
        (this.wasapi, Device, SampleRateHz) = (wasapi, device, sampleRateHz);
        try
        {
            Client.SetEventHandle(periodEnded.SafeWaitHandle.DangerousGetHandle());
            capture = isInput ? Client.AudioCaptureClient : null;
            render = isInput ? null : Client.AudioRenderClient;
            samples = new float[Client.BufferSize * Channels];
            queuedOutputFrames = Math.Min(Client.BufferSize, 2 * BufferFrames);
            int ownFrames = isInput ? BufferFrames : queuedOutputFrames;
            DelaySeconds = Math.Max((double)ownFrames / sampleRateHz, TimeSpan.FromTicks(Client.StreamLatency).TotalSeconds);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public AudioDevice Device { get; }

    public int SampleRateHz { get; }

    public int Channels => wasapi.Channels;

    public int BufferFrames => wasapi.PeriodFrames;

    public double DelaySeconds { get; }

    public bool LosesLateAudio => false;

    private AudioClient Client => wasapi.Client;

    private int FrameBytes => Channels * wasapi.Coding.Bytes;

    public void Start(AudioCallback callback) => thread = Worker.Start("wasapi", () =>
    {
        Worker.TryBecomeRealTime(RealTimeRank.Capture);
        try
        {
            Serve(callback);
        }
        catch (COMException)
        {
            hasStopped = true;
        }
        catch (Exception error)
        {
            fault.Keep(error);
        }
    });

    public bool CheckAlive()
    {
        fault.ThrowIfAny();
        return !hasStopped;
    }

    public void Dispose()
    {
        hasStopped = true;
        thread?.Join();
        Client.Dispose();
        periodEnded.Dispose();
    }

    private void Serve(AudioCallback callback)
    {
        if (render is not null)
        {
            render.GetBuffer(queuedOutputFrames);
            render.ReleaseBuffer(queuedOutputFrames, AudioClientBufferFlags.Silent);
        }

        Client.Start();
        while (!hasStopped)
        {
            if (!periodEnded.WaitOne(LongestWaitMs))
            {
                _ = Client.CurrentPadding;
            }
            else if (capture is null)
            {
                Play(callback);
            }
            else
            {
                // In exclusive mode there is just one packet for each event.
                while (CapturePacket(callback) && !wasapi.IsExclusive)
                {
                }
            }
        }

        Client.Stop();
    }

    private bool CapturePacket(AudioCallback callback)
    {
        byte* packet = (byte*)capture!.GetBuffer(out int frames, out var flags);
        if (frames == 0)
        {
            return false;
        }

        var captured = samples.AsSpan(0, Math.Min(frames * Channels, samples.Length));
        if ((flags & AudioClientBufferFlags.Silent) != 0)
        {
            captured.Clear();
        }
        else
        {
            wasapi.Coding.Read(new(packet, captured.Length * wasapi.Coding.Bytes), captured);
        }

        capture.ReleaseBuffer(frames);

        // The first packet is marked as following a gap.
        callback(captured, hadXrun: hasCaptured && (flags & AudioClientBufferFlags.DataDiscontinuity) != 0);
        return hasCaptured = true;
    }

    private void Play(AudioCallback callback)
    {
        int frames = wasapi.IsExclusive ? BufferFrames : queuedOutputFrames - Client.CurrentPadding;
        if (frames <= 0)
        {
            return;
        }

        var played = samples.AsSpan(0, frames * Channels);
        played.Clear();
        callback(played, hadXrun: false);

        // Of a surround system only the front pair sounds.
        for (int first = 0; Channels > 2 && first < played.Length; first += Channels)
        {
            played.Slice(first + 2, Channels - 2).Clear();
        }

        wasapi.Coding.Write(played, new((byte*)render!.GetBuffer(frames), frames * FrameBytes));
        render.ReleaseBuffer(frames, AudioClientBufferFlags.None);
    }
}
