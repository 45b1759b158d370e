using System.Numerics;
using System.Text.Json;
using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Realtime.Pedals;
using RealtimePitch.Realtime.Sound;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// source → <see cref="AudioFeed"/> → <see cref="Analyser"/> → <see cref="MidiSender"/> and <see cref="EventFanOut"/>.
/// The owner calls <see cref="Start"/>, <see cref="WaitForEnd"/> and <see cref="Stop"/>; all else is safe on any thread.
/// </summary>
public sealed class LivePipeline
{
    private static readonly TimeSpan DriverPatience = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan OutputPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SlowOutputPatience = TimeSpan.FromMinutes(1);

    private readonly IAudioSource source;
    private readonly PipelineSetup setup;
    private readonly SettingsDesk settings;
    private readonly AudioFeed feed;
    private readonly MidiSender sender;
    private readonly EventFanOut consumers;
    private readonly Analyser analyser;
    private readonly PortKeeper portKeeper;
    private readonly ControlKeeper control;
    private readonly SoundOutput sound;
    private readonly Recorder? recorder;
    private readonly ThreadGuard guard;
    private Threads? threads;
    private DeviceDelay? lastInputDelay;
    private long startTicks;
    private bool hasAbandonedOutput;

    /// <summary>Allocates and warms everything up; no audio flows yet. The pipeline closes the source.</summary>
    public LivePipeline(IAudioSource source, PipelineSetup setup)
    {
        (this.source, this.setup) = (source, setup);
        settings = new(setup.Settings, source.Inputs);
        feed = new(source, setup.DurationSeconds, isRecorded: setup.Take is not null);
        guard = new(feed);
        sender = new(settings.InForce.Layout, setup.Port?.Port, source.IsRealTime) { Sent = setup.Sent };
        consumers = new(setup.Consumers, setup.Report);
        analyser = new(feed, source, settings, sender, consumers) { Collections = new(setup.TotalPause) };
        feed.TryAnalyse = analyser.TryServeWithin;
        sound = new(analyser.Synth, setup.OpenOutput, setup.Report) { BufferFrames = setup.BufferFrames, IsOn = setup.Settings.Synth };
        portKeeper = new(setup.Port, sender, setup.Report);
        (Patches, Pedalboard) = (new(this, setup.Patch ?? new(setup.Settings.Preset, -1, IsEdited: false), setup.Report), new(this));
        Patches.Open(setup.Book);
        control = new(setup.Control, sender.Echoes, Pedalboard.Receive, setup.Report);
        recorder = setup.Take is { } take ? new(feed, feed.ToRecorder!, take, setup.Report) : null;

        // A pipe waits for a blocked consumer only where no synth is waiting for the notes.
        feed.AreOutputsBehind = () => sender.IsBehind || consumers.IsBehind
            || (portKeeper.State == LinkState.None && consumers.IsBlocked) || recorder?.CheckBehind() == true;
    }

    /// <summary>Those last asked for.</summary>
    public AskedSettings Asked => settings.Asked;

    /// <summary>The same, but it allocates.</summary>
    public Settings Settings => Asked.ToSettings();

    public PatchSelector Patches { get; }

    public Pedalboard Pedalboard { get; }

    /// <summary>Which of the holding pedals are down.</summary>
    public (bool Sustain, bool Freeze) Pedals
    {
        get => sender.Pedals;
        set
        {
            sender.SetPedals(value.Sustain, value.Freeze);
            analyser.Synth.Pedal(value.Sustain, value.Freeze);
        }
    }

    /// <summary>Of every stream; see <see cref="SetMuted"/>.</summary>
    public bool IsAllMuted
    {
        get => BitOperations.PopCount((uint)sender.MutedStreams) == EngineOptions.MaxStreams;
        set
        {
            for (int stream = 1; stream <= EngineOptions.MaxStreams; stream++)
            {
                sender.SetMuted(stream, value);
            }
        }
    }

    /// <summary>What ended the run early, if anything did.</summary>
    public Exception? Failure => guard.Failure ?? feed.Failure;

    /// <summary>Whether a consumer or the recording is incomplete. It has been reported.</summary>
    public bool HasOutputFailed => hasAbandonedOutput || consumers.HasFailed || recorder?.HasFailed == true;

    /// <summary>After <see cref="Stop"/>: whether notes, or their ends, never reached the port. It has been reported.</summary>
    public bool HasLostNotes { get; private set; }

    /// <summary>The device that is listened to, and may be changed; null for a recording or a pipe.</summary>
    public DeviceSource? Input => source as DeviceSource;

    public int SampleRateHz => feed.SampleRateHz;

    /// <summary>Gets a copy of the input while it is set.</summary>
    public AudioTap? Tap { get => analyser.Tap; set => analyser.Tap = value; }

    /// <summary>The buffer asked of the input and the output; null leaves it to the driver.</summary>
    /// <exception cref="ArgumentException">It is out of range; nothing has changed.</exception>
    public int? BufferFrames
    {
        get => Input is { } input ? input.Choice.BufferFrames : sound.BufferFrames;
        set
        {
            StreamRequest.CheckBuffer(value);
            Input?.Choose(Input.Choice with { BufferFrames = value });
            sound.BufferFrames = value;
        }
    }

    public PipelineHealth Health => new()
    {
        Seconds = (double)feed.Frames / feed.SampleRateHz,
        LevelDb = source.State == LinkState.Connected ? analyser.Meter.LevelDb : -120,
        IsClipping = analyser.Meter.IsClipping,
        HasNoSignal = analyser.Meter.HasNoSignal,
        LatencyMs = sender.RecentLatencyMs,
        Load = analyser.Load,
        IsOverloaded = analyser.IsOverloaded,
        DroppedSamples = analyser.DroppedFrames + feed.RefusedFrames,
        MissedSeconds = (double)feed.MissedFrames / feed.SampleRateHz,
        Xruns = feed.Xruns,
        TuningHz = analyser.TuningHz,
        InputName = source.Name,
        InputState = source.State,
        InputProblem = source.Problem,
        InputDelay = source.Delay,
        PortName = portKeeper.Name,
        PortState = portKeeper.State,
        PortProblem = portKeeper.Problem,
        ControlState = control.State,
        ControlProblem = control.Problem,
        HasEnded = feed.IsComplete,
        SoundName = sound.Name,
        SoundState = sound.State,
        SoundProblem = sound.Problem,
        SoundDelay = sound.Delay,
    };

    private long UnsentNotes => sender.UnsentNotes + portKeeper.UndeliveredNotes;

    /// <summary>Ends the notes on the present port and changes to the one that an opener of <see cref="MidiPorts"/> gives.</summary>
    /// <param name="open">Null for no port. Where it fails, the health says why, and it is tried until it succeeds.</param>
    public void ChoosePort(Func<IMidiPort>? open) => portKeeper.Choose(open);

    /// <summary>Takes pedals from another port; null for none but the virtual input.</summary>
    public void ChooseControl(InputOpener? open) => control.Choose(open);

    /// <summary>Goes on under new settings. The notes go on too, where <see cref="PitchEngine.Adjust"/> lets them.</summary>
    /// <exception cref="ArgumentException">A setting is out of range; nothing has changed.</exception>
    public void Change(in SettingLayer changes, string? preset = null)
    {
        settings.Ask(changes, preset);
        feed.Bell.Ring();
        bool isOn = Asked.Values[SettingTable.Synth] != 0;
        if (isOn != sound.IsOn)
        {
            sound.IsOn = isOn;
        }
    }

    /// <summary>A <see cref="Change"/> of them all.</summary>
    public void Reconfigure(Settings next)
    {
        // A layer would bring a number into its range.
        next.Engine.Validate();
        Change(SettingLayer.Between(Asked.Values, next.Values), next.Preset);
    }

    /// <summary>Ends every note and silences all channels. A pedal whose release was lost holds no more.</summary>
    public void Panic()
    {
        Pedals = default;
        analyser.RequestPanic();
    }

    /// <summary>Ends a stream's notes on the port and keeps its later ones off it. Consumers still get them.</summary>
    public void SetMuted(int stream, bool isMuted)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(stream, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stream, EngineOptions.MaxStreams);
        sender.SetMuted(stream, isMuted);
    }

    public bool IsMuted(int stream) => (sender.MutedStreams & (1 << stream)) != 0;

    /// <summary>The oldest unread spectrum; there is one every 16 ms. For one reading thread only.</summary>
    public bool TryReadSpectrum(out SpectrumFrame frame) => analyser.Spectra.TryRead(out frame);

    /// <summary>A source that cannot start ends the run, with <see cref="Failure"/> set.</summary>
    public void Start()
    {
        startTicks = Ticks.Now;
        StartGuarded("pedals", control.Deliver);
        threads = new(
            Sender: StartGuarded("midi", sender.Run),
            Consumers: StartGuarded("events", consumers.Run),
            Recorder: recorder is null ? null : StartGuarded("recorder", recorder.Run),
            Port: StartGuarded("port", portKeeper.Run),
            Control: StartGuarded("control", control.Run),
            Sound: StartGuarded("sound", sound.Run),
            Analysis: StartGuarded("analysis", analyser.Run),
            Source: StartGuarded("source", RunSource));
    }

    /// <inheritdoc cref="ThreadGuard.Start"/>
    public Thread StartGuarded(string name, Action body) => guard.Start(name, body);

    /// <summary>
    /// Waits until nothing played from now on can be missed: for a real-time source's first audio, and not at all for a pipe.
    /// False if the time runs out or the input ends without any.
    /// </summary>
    public bool WaitUntilListening(TimeSpan timeout)
    {
        SpinWait.SpinUntil(() => IsListening() || feed.IsComplete, timeout);
        return IsListening();

        bool IsListening() => !source.IsRealTime || feed.Frames > 0;
    }

    /// <summary>Whether the input has ended, or its duration is over.</summary>
    public bool WaitForEnd(TimeSpan timeout)
    {
        // With the device gone the sample clock stands still, and only the wall clock can end the run.
        bool isOverdue = source.State != LinkState.Connected && Ticks.SecondsSince(startTicks) > setup.DurationSeconds;
        return isOverdue || threads!.Analysis.Join(timeout);
    }

    /// <summary>
    /// Releases every note, finishes every file and closes the devices. A blocked port or device is given up on within seconds;
    /// a blocked consumer, such as a pipe that nobody reads, only once the user has interrupted.
    /// </summary>
    public void Stop(CancellationToken interrupt = default)
    {
        feed.Complete();
        lastInputDelay = source.Delay;
        threads!.Analysis.Join();
        sender.Complete();
        consumers.Complete();
        recorder?.Complete();
        bool hasSentAll = threads.Sender.Join(DriverPatience);
        var patience = setup.HasSlowOutput ? SlowOutputPatience : OutputPatience;
        foreach (var output in new[] { threads.Consumers, threads.Recorder })
        {
            while (output is not null && !output.Join(patience) && !(hasAbandonedOutput = interrupt.IsCancellationRequested))
            {
            }
        }

        if (hasAbandonedOutput)
        {
            setup.Report("an output is blocked and was left unfinished");
        }

        // The drivers come last: whatever they do while closing, the files are safe.
        portKeeper.Close();
        control.Close();
        sound.Close();
        (threads.Port.IsAlive ? threads.Port : StartGuarded("port", portKeeper.Run)).Join(DriverPatience);
        threads.Control.Join(DriverPatience);
        threads.Sound.Join(DriverPatience);
        StartGuarded("close", source.Dispose).Join(DriverPatience);
        HasLostNotes = UnsentNotes > 0 || !hasSentAll;
        if (HasLostNotes)
        {
            string lost = UnsentNotes switch { 0 => "the last messages", 1 => "1 note", var count => $"{count} notes" };
            setup.Report($"{lost} never reached the MIDI port" + (hasSentAll ? "" : ", which is blocked; notes may hang there"));
        }
    }

    /// <summary>Writes the properties of <c>--stats</c> into an open object. Call after <see cref="Stop"/>.</summary>
    public void WriteStats(Utf8JsonWriter json) => new RunStats(feed, analyser, sender, sound).Write(json, UnsentNotes, lastInputDelay);

    private void RunSource()
    {
        source.Run(feed, setup.Report);
        feed.Complete();
    }

    private sealed record Threads(
        Thread Sender, Thread Consumers, Thread? Recorder, Thread Port, Thread Control, Thread Sound, Thread Analysis, Thread Source);
}
