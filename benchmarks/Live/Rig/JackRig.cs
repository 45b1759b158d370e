namespace RealtimePitch.Live.Rig;

/// <summary>A JACK server of its own on the dummy driver, a scratch folder, and the programs that use them.</summary>
public sealed class JackRig : IDisposable
{
    public const int SampleRateHz = 48_000;

    private readonly List<Child> children = [];
    private readonly FileStream claim;
    private readonly int periodFrames;
    private readonly bool isSynchronous;
    private string name = "";
    private Child? server;

    /// <summary>A synchronous server waits for a late client and so loses nothing on a loaded machine, but stretches time.</summary>
    public JackRig(int periodFrames = 128, bool isSynchronous = false, bool startsServer = true)
    {
        (this.periodFrames, this.isSynchronous) = (periodFrames, isSynchronous);
        claim = ClaimName();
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
        // Unless it ignores SIGPIPE, the server can die of notifying a client that has just been killed.
        string mode = isSynchronous ? "-S -t 100" : "";
        server = Start("sh", "-c", $"trap '' PIPE; exec jackd -n {name} -R {mode} -d dummy -r {sampleRateHz} -p {periodFrames}");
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
        // Gently where possible: a server takes seconds to get over a killed client, and must unregister its own name.
        children.ForEach(child => child.Send(Signal.Continue));
        foreach (var child in Enumerable.Reverse(children).OrderBy(child => child == server))
        {
            child.Dispose();
        }

        // Clients that were killed leave their semaphores behind.
        foreach (string file in Directory.Exists("/dev/shm") ? Directory.GetFiles("/dev/shm", $"jack*{name}*") : [])
        {
            File.Delete(file);
        }

        Directory.Delete(Folder, recursive: true);
        claim.Dispose();
    }

    // JACK registers eight servers a machine, and frees a crashed one's place only for the same name. So names are reused.
    private FileStream ClaimName()
    {
        for (int number = 1; number <= 8; number++)
        {
            name = $"rtpitch-rig-{number}";
            try
            {
                string path = Path.Combine(Path.GetTempPath(), $"{name}-{Environment.UserName}.lock");
                var file = File.Open(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
                if (ListPorts() is [])
                {
                    return file;
                }

                file.Dispose();
            }
            catch (IOException)
            {
                // Another rig has it.
            }
        }

        throw new InvalidOperationException("Eight rigs are running already.");
    }
}
