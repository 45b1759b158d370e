using System.Threading.Channels;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Cli.Live;

/// <summary>The one thread that talks to the user during a run: messages, the terminal view where there is a terminal, and keys.</summary>
internal sealed class LiveDisplay
{
    private const int FrameMs = 50;
    private const double OverloadNoticeSeconds = 10;

    // After this, a device that gives no audio must not hold up the messages about it.
    private static readonly TimeSpan FirstAudioPatience = TimeSpan.FromSeconds(2);

    private readonly Channel<string> lines = Channel.CreateBounded<string>(
        new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly LossWatch losses = new();
    private readonly TerminalView? view;
    private Thread? thread;
    private volatile bool isFinished;
    private volatile bool isQuitRequested;
    private long noticedDroppedSamples;
    private double nextOverloadNoticeSeconds;

    public LiveDisplay(bool mayDraw, bool listsNotes)
    {
        view = mayDraw && Terminal.CanDraw() ? new(Console.OpenStandardError(), Terminal.UsesColour) : null;
        Notes = new(listsNotes && view is null ? Say : null);
    }

    public SoundingNotes Notes { get; }

    public bool IsQuitRequested => isQuitRequested;

    /// <summary>Queues a line. Never blocks; if the terminal does, the oldest lines go.</summary>
    public void Say(string line) => lines.Writer.TryWrite(line);

    /// <summary>Queues a line about a fault or a recovery.</summary>
    public void Report(string fault) => Say($"rtpitch: {fault}");

    public void Start(LivePipeline pipeline) => thread = pipeline.StartGuarded("display", () => Run(pipeline));

    public void Finish(string lastLine)
    {
        Say(lastLine);
        isFinished = true;
        thread?.Join(1000);
    }

    private static string Greeting(in PipelineHealth health) =>
        $"{(health.InputState == LinkState.Missing ? "Waiting for" : "Listening to")} {health.InputName}; "
        + (health.PortName is { } port ? $"sending to {port}." : "no MIDI port.")
        + (health.InputDelay is { } delay ? $" The buffer is {delay.BufferFrames} frames; the input's delay is {delay.Ms:F1} ms." : "");

    private void Run(LivePipeline pipeline)
    {
        if (view is null)
        {
            // Scripts take this line as their cue to play.
            pipeline.WaitUntilListening(FirstAudioPatience);
            Messages.Info(Greeting(pipeline.Health));
        }

        for (bool wasFinished = false; !wasFinished;)
        {
            Thread.Sleep(FrameMs);
            wasFinished = isFinished;
            bool hasKeys = Terminal.HasKeyboard();
            while (hasKeys && Terminal.ReadKey() is { } key)
            {
                Obey(key, pipeline);
            }

            var health = pipeline.Health;
            NoticeOverload(health);
            if (losses.Check(health, Ticks.ToSeconds(Ticks.Now)) is { } loss)
            {
                Report(loss);
            }

            while (lines.Reader.TryRead(out string? line))
            {
                view?.Erase();
                Messages.Info(line);
            }

            if (!wasFinished)
            {
                view?.Draw(health, pipeline.Asked.Values.Engine.GateDb, Notes, hasKeys);
            }
        }

        view?.Erase();
    }

    private void Obey(char key, LivePipeline pipeline)
    {
        if (key is ' ' or 'p' or 'P')
        {
            pipeline.Panic();
            Say("Panic: every note released.");
        }

        isQuitRequested |= key is 'q' or 'Q';
    }

    private void NoticeOverload(in PipelineHealth health)
    {
        if (health.DroppedSamples > noticedDroppedSamples && health.Seconds >= nextOverloadNoticeSeconds)
        {
            (noticedDroppedSamples, nextOverloadNoticeSeconds) = (health.DroppedSamples, health.Seconds + OverloadNoticeSeconds);
            Report($"overloaded at {health.Seconds:F1} s: old audio was dropped to keep the latency bounded");
        }
    }
}
