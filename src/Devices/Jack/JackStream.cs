namespace RealtimePitch.Devices.Jack;

/// <summary>Ports of the audio client, in_0, in_1… or out_0, out_1…, each connected to one of a device's.</summary>
internal sealed unsafe class JackStream : IAudioStream, ICycleWork
{
    // The longest period of both JACK and PipeWire.
    private const int MostFrames = 8192;

    private readonly JackClient client;
    private readonly JackServer server;
    private readonly bool isInput;
    private readonly string[] theirs;
    private readonly nint theirFirst;
    private readonly List<JackLink> links = [];
    private readonly nint[] ours;
    private readonly float[] interleaved;
    private AudioCallback? callback;
    private int latencyFrames;
    private int seenXruns;
    private uint? dueFrame;

    /// <summary>Needs a <see cref="DriverScope"/>.</summary>
    public JackStream(JackClient client, AudioDevice device, bool isInput, string[] devicePorts)
    {
        (this.client, server, Device, this.isInput) = (client, client.Server, device, isInput);
        (theirs, theirFirst) = (devicePorts, client.FindPort(devicePorts[0]));
        ours = new nint[theirs.Length];
        interleaved = new float[MostFrames * Channels];
        BufferFrames = client.BufferFrames;
        latencyFrames = client.LatencyOf(theirFirst, isInput);
    }

    public AudioDevice Device { get; }

    public int SampleRateHz => Device.SampleRateHz;

    public int Channels => theirs.Length;

    public int BufferFrames { get; private set; }

    public double DelaySeconds => (double)Math.Max(BufferFrames, latencyFrames) / SampleRateHz;

    public bool LosesLateAudio => true;

    public long CallbackTicks => server.Cycle.TicksOf(client);

    public long DeadlineTicks { get; private set; }

    public void Start(AudioCallback callback)
    {
        using var scope = DriverScope.Enter();
        for (int channel = 0; channel < Channels; channel++)
        {
            string name = Enumerable.Range(0, int.MaxValue).Select(number => $"{(isInput ? "in" : "out")}_{number}")
                .First(free => client.FindPort($"{client.Name}:{free}") == 0);
            ours[channel] = client.Register(name, JackClient.AudioType, isInput ? PortKind.Input : PortKind.Output);
            links.Add(new(client, ours[channel], theirs[channel], isOursInput: isInput));
            if (links[^1].IsBroken)
            {
                throw new DeviceException($"{Device.Title} cannot be connected; has it just left?", isWrongName: server.IsGone);
            }
        }

        if (isInput)
        {
            server.KeepOrder(isInput);
        }

        (this.callback, seenXruns) = (callback, client.Xruns);
        client.Add(this, comesFirst: isInput);
    }

    // The period is the server's, so the ports and their connections can stay.
    public bool TryChangeBuffer(int? frames)
    {
        using var scope = DriverScope.Enter();
        server.RequestBuffer(frames);
        return true;
    }

    // PipeWire may change its rate while it runs.
    public bool CheckAlive()
    {
        using var scope = DriverScope.Enter(hideWarnings: false);
        client.Fault.ThrowIfAny();
        if (!links.TrueForAll(link => link.CheckAlive()) || client.SampleRateHz != SampleRateHz)
        {
            return false;
        }

        latencyFrames = client.LatencyOf(theirFirst, isInput);
        return true;
    }

    public void Dispose()
    {
        using var scope = DriverScope.Enter();
        links.ForEach(link => link.Dispose());
        if (callback is not null)
        {
            client.Remove(this);
            callback = null;
        }

        Array.ForEach(ours, client.Unregister);
        Array.Clear(ours);
    }

    public void Process(int frames)
    {
        uint frame = server.Library.CycleFrame(client.Handle);
        int xruns = client.Xruns;
        bool hadXrun = xruns != seenXruns || (frames == BufferFrames && dueFrame is { } due && frame != due);
        (seenXruns, dueFrame, BufferFrames) = (xruns, frame + (uint)frames, frames);
        var samples = interleaved.AsSpan(0, Math.Min(frames, MostFrames) * Channels);
        if (isInput)
        {
            DeadlineTicks = server.Cycle.BeginInput(client, frames, SampleRateHz);
            Copy(samples, frames);
            callback?.Invoke(samples, hadXrun);
        }
        else
        {
            samples.Clear();
            callback?.Invoke(samples, hadXrun);
            Copy(samples, frames);
        }
    }

    private void Copy(Span<float> samples, int frames)
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            float* port = (float*)server.Library.PortBuffer(ours[channel], frames);
            for (int i = channel; port is not null && i < samples.Length; i += Channels, port++)
            {
                _ = isInput ? samples[i] = *port : *port = samples[i];
            }
        }
    }
}
