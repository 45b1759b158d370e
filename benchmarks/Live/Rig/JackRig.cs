namespace RealtimePitch.Live.Rig;

/// <summary>A JACK server on the dummy driver.</summary>
public sealed class JackRig : AudioRig
{
    private readonly FileStream claim;
    private readonly int periodFrames;
    private readonly bool isSynchronous;
    private readonly bool isRealTime;
    private string name = "";

    /// <summary>A synchronous server waits for a late client and so loses nothing on a loaded machine, but stretches time.</summary>
    public JackRig(int periodFrames = 128, bool isSynchronous = false, bool startsServer = true, bool isRealTime = true)
    {
        (this.periodFrames, this.isSynchronous, this.isRealTime) = (periodFrames, isSynchronous, isRealTime);
        claim = ClaimName();
        if (startsServer)
        {
            StartServer();
        }
    }

    protected override IEnumerable<(string Name, string Value)> ClientEnvironment =>
        [("JACK_DEFAULT_SERVER", name), ("JACK_NO_AUDIO_RESERVATION", "1"), ("JACK_NO_START_SERVER", "1")];

    protected override Child LaunchServer(int sampleRateHz)
    {
        // Unless it ignores SIGPIPE, the server can die of notifying a client that has just been killed.
        string mode = (isRealTime ? "-R" : "-r") + (isSynchronous ? " -S -t 100" : "");
        return Start("sh", "-c", $"trap '' PIPE; exec jackd -n {name} {mode} -d dummy -r {sampleRateHz} -p {periodFrames}");
    }

    protected override void AwaitServer() => AwaitPort(Server, "system:capture_1");

    protected override void CleanUp()
    {
        // Clients that were killed leave their semaphores behind.
        foreach (string file in Directory.Exists("/dev/shm") ? Directory.GetFiles("/dev/shm", $"jack*{name}*") : [])
        {
            File.Delete(file);
        }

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
