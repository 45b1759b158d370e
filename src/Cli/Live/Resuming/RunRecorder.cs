using RealtimePitch.Devices.Threading;
using RealtimePitch.Realtime.Pedals;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Cli.Live.Resuming;

/// <summary>
/// Keeps the resume file up to date, so that a power cut forgets nothing: at the start, once a change has rested, and at the end.
/// It holds what was asked for, whether or not that could be had. Only writing allocates.
/// </summary>
internal sealed class RunRecorder(ResumeFile file, LivePipeline pipeline, Routing routing, Action<string> report)
{
    private const int RestMs = 1000;
    private const int DiskPatienceMs = 5000;

    private readonly Doorbell bell = new();
    private Thread? thread;
    private volatile bool isClosing;
    private string? problem;

    private State Now =>
        new(pipeline.Asked.Revision, pipeline.Input?.Choice, pipeline.BufferFrames, routing.Ports, pipeline.Patches.Current);

    /// <summary>Call before audio flows.</summary>
    public void Start()
    {
        var written = Write(Now);
        thread = pipeline.StartGuarded("resume", () => Run(written));
    }

    public void Finish()
    {
        isClosing = true;
        bell.Ring();
        thread?.Join(DiskPatienceMs);
    }

    private void Run(State written)
    {
        for (var (seen, wasClosing) = (written, false); !wasClosing;)
        {
            bell.Wait(RestMs);
            (wasClosing, var now) = (isClosing, Now);
            bool isDue = wasClosing ? now != written || problem is not null : now != written && now == seen;
            (written, seen) = (isDue ? Write(now) : written, now);
        }
    }

    private State Write(State state)
    {
        try
        {
            // A run from a pipe leaves the device as it was.
            file.Write(new()
            {
                Device = state.Input is null ? file.Last.Device : state.Input.Device,
                Channels = state.Input?.Channels ?? file.Last.Channels,
                BufferFrames = state.BufferFrames,
                Ports = state.Ports,
                Patch = state.Patch,
                Settings = pipeline.Settings,
            });
            problem = null;
        }
        catch (IOException error)
        {
            if (error.Message != problem)
            {
                report($"this run cannot be remembered: {problem = error.Message}");
            }
        }

        return state;
    }

    private readonly record struct State(long Revision, InputChoice? Input, int? BufferFrames, PortChoice Ports, CurrentPatch Patch);
}
