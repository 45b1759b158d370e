namespace RealtimePitch.Live.Rig;

/// <summary>A JACK server of its own on the dummy driver, a scratch folder, and the programs that use them.</summary>
public sealed class JackRig : IDisposable
{
    public const int SampleRateHz = 48_000;

    private readonly List<Child> children = [];
    private readonly string name = $"rig-{Guid.NewGuid():N}"[..12];
    private readonly int periodFrames;
    private readonly bool isSynchronous;
    private Child? server;

    /// <summary>A synchronous server waits for a late client and so loses nothing on a loaded machine, but stretches time.</summary>
    public JackRig(int periodFrames = 128, bool isSynchronous = false, bool startsServer = true)
    {
        (this.periodFrames, this.isSynchronous) = (periodFrames, isSynchronous);
        if (startsServer)
        {
            StartServer();
        }
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("rtpitch-rig").FullName;

    public Child Server => server ?? throw new InvalidOperationException("The server is not running.");

    public static bool IsInstalled(string program) => OperatingSystem.IsLinux()
        && Environment.GetEnvironmentVariable("PATH")!.Split(':').Any(folder => File.Exists(Path.Combine(folder, program)));

    public string PathOf(string file) => Path.Combine(Folder, file);

    public void StartServer(int sampleRateHz = SampleRateHz)
    {
        string[] mode = isSynchronous ? ["-S", "-t", "2000"] : [];
        server = Start("jackd", ["-n", name, "-R", .. mode, "-d", "dummy", "-r", $"{sampleRateHz}", "-p", $"{periodFrames}"]);
        AwaitPort(server, "system:capture_1");
    }

    public void StopServer(Signal signal)
    {
        Server.Send(signal);
        Server.AwaitExit();
        server = null;
    }

    /// <summary>Starts a program in the scratch folder, as a client of this server and of no other.</summary>
    public Child Start(string program, params IEnumerable<string> arguments)
    {
        (string, string)[] environment = [("JACK_DEFAULT_SERVER", name), ("JACK_NO_AUDIO_RESERVATION", "1"), ("JACK_NO_START_SERVER", "1")];
        children.Add(new(program, arguments, environment, Folder));
        return children[^1];
    }

    public string[] ListPorts()
    {
        var list = Start("jack_lsp");
        list.AwaitExit();
        return [.. list.Output];
    }

    public void AwaitPort(Child owner, string port) => owner.Await(port, () => ListPorts().Contains(port));

    public void Dispose()
    {
        // The server is stopped gently, so that it gives up its slot in JACK's registry of eight.
        server?.Send(Signal.Continue);
        foreach (var child in children.Where(child => child != server))
        {
            child.Dispose();
        }

        if (server is not null)
        {
            StopServer(Signal.Terminate);
        }

        // Clients that were killed leave their semaphores behind.
        foreach (string file in Directory.Exists("/dev/shm") ? Directory.GetFiles("/dev/shm", $"jack*{name}*") : [])
        {
            File.Delete(file);
        }

        Directory.Delete(Folder, recursive: true);
    }
}
