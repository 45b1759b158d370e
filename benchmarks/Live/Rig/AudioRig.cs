namespace RealtimePitch.Live.Rig;

/// <summary>An audio server of its own, a scratch folder, and the programs that use them and no other server.</summary>
public abstract class AudioRig : IDisposable
{
    public const int SampleRateHz = 48_000;

    private readonly List<Child> children = [];
    private Child? server;

    public string Folder { get; } = Directory.CreateTempSubdirectory("rtpitch-rig").FullName;

    public Child Server => server ?? throw new InvalidOperationException("The server is not running.");

    /// <summary>What makes a JACK program this server's client.</summary>
    protected abstract IEnumerable<(string Name, string Value)> ClientEnvironment { get; }

    public static bool IsInstalled(string program) => OperatingSystem.IsLinux()
        && Environment.GetEnvironmentVariable("PATH")!.Split(':').Any(folder => File.Exists(Path.Combine(folder, program)));

    public string PathOf(string file) => Path.Combine(Folder, file);

    public void StartServer(int sampleRateHz = SampleRateHz)
    {
        server = LaunchServer(sampleRateHz);
        AwaitServer();
    }

    public virtual void StopServer(Signal signal)
    {
        Server.Send(signal);
        Server.AwaitExit();
        server = null;
    }

    /// <summary>Starts a program in the scratch folder.</summary>
    public Child Start(string program, params IEnumerable<string> arguments) => Start(ClientEnvironment, program, arguments);

    /// <summary>Starts one of the rig's own clients, with a budget for garbage that spares its callbacks any collection.</summary>
    public Child StartOwn(params IEnumerable<string> arguments) => Start(
        [.. ClientEnvironment, ("DOTNET_GCgen0size", "20000000")], Path.Combine(AppContext.BaseDirectory, "RealtimePitch.Live"), arguments);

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

        Directory.Delete(Folder, recursive: true);
        CleanUp();
        GC.SuppressFinalize(this);
    }

    protected Child Start(IEnumerable<(string Name, string Value)> environment, string program, IEnumerable<string> arguments)
    {
        children.Add(new(program, arguments, [("PIPEWIRE_RUNTIME_DIR", Folder), ("XDG_RUNTIME_DIR", Folder), .. environment], Folder));
        return children[^1];
    }

    protected abstract Child LaunchServer(int sampleRateHz);

    protected abstract void AwaitServer();

    /// <summary>After every program has ended.</summary>
    protected virtual void CleanUp()
    {
    }
}
