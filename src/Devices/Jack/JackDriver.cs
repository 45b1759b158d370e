namespace RealtimePitch.Devices.Jack;

/// <summary>Audio on JACK and PipeWire, where a device is another client and its channels are that client's ports.</summary>
internal sealed class JackDriver : IAudioDriver
{
    /// <summary>None where no server runs.</summary>
    public List<AudioDevice> List(bool isInput)
    {
        using var scope = DriverScope.Enter();
        return JackServer.JoinAudio() is { } client ? Survey(client, isInput).ConvertAll(entry => entry.Device) : [];
    }

    public IAudioStream Open(bool isInput, DeviceChooser choose, StreamRequest request)
    {
        using var scope = DriverScope.Enter();
        var client = JackServer.JoinAudio() ?? throw new DeviceException("no JACK server is running; start one", isWrongName: true);
        var all = Survey(client, isInput);
        var device = choose(all.ConvertAll(entry => entry.Device));
        device.Require(request.Channels, device.SampleRateHz);
        if (request.SampleRateHz is { } rateHz && rateHz != device.SampleRateHz)
        {
            throw new DeviceException($"{device.Title} cannot be opened at {rateHz} Hz; it runs at {device.SampleRateHz} Hz");
        }

        client.Server.RequestBuffer(request.BufferFrames);
        return new JackStream(client, device, isInput, [.. all[device.Index].Ports.Take(isInput ? request.Channels : 2)]);
    }

    /// <summary>The client in a port's full name. PipeWire's clients are named by descriptions, which may hold ": " themselves.</summary>
    internal static string ClientOf(string port)
    {
        int end = Enumerable.Range(0, Math.Max(0, port.Length - 1)).FirstOrDefault(i => port[i] == ':' && port[i + 1] != ' ', -1);
        return port[..Math.Max(0, end >= 0 ? end : port.IndexOf(':'))];
    }

    private static List<(AudioDevice Device, List<string> Ports)> Survey(JackClient client, bool isInput)
    {
        var kind = isInput ? PortKind.Output : PortKind.Input;
        string own = client.Name, preferred = DefaultClient(client, kind);
        int rateHz = client.SampleRateHz;

        // PipeWire puts an interface's inputs and the monitors of its outputs in one client.
        var channels = client.ListPorts(JackClient.AudioType, kind)
            .Where(port => !port.EndsWith($":{JackCycle.OrderPort}", StringComparison.Ordinal));
        return [.. channels.GroupBy(ClientOf).Where(ports => ports.Key != own).Select((ports, index) =>
            (new AudioDevice(index, ports.Key, JackServer.Title, ports.Count(), rateHz, ports.Key == preferred),
                ports.OrderBy(IsMonitor).ToList()))];
    }

    // PipeWire answers to the "system" names with the ports of the desktop's default source and sink together, and counts a virtual
    // source's as monitors. The sink's own monitor, which is what the speakers play, is never the default input.
    private static string DefaultClient(JackClient client, PortKind kind) => ClientOf(
        client.ListPorts(JackClient.AudioType, kind, "^system:(capture|monitor|playback)_1$")
            .Concat(client.ListPorts(JackClient.AudioType, kind | PortKind.Physical))
            .FirstOrDefault(port => !IsMonitor(port) && !port.Contains(":input_", StringComparison.Ordinal), ""));

    private static bool IsMonitor(string port) => port.Contains(":monitor_", StringComparison.Ordinal);
}
