using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Realtime.Sound;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// Audio from the feed, through the engines, to the MIDI sender and the consumers: in the audio callback where the driver gives that
/// time, and otherwise on the analysis thread. It neither allocates nor locks. Other threads may read its properties and make requests.
/// </summary>
internal sealed class Analyser
{
    private const int IdleCheckMs = 100;
    private const int HopsPerSpectrum = 2;
    private const double LoadAveragingSeconds = 1;

    /// <summary>The callback analyses only with time for this many usual hops, and not for a while after it has run late.</summary>
    private const double SafetyFactor = 2, CallbackRestSeconds = 0.25;

    private readonly AudioFeed feed;
    private readonly IAudioSource source;
    private readonly SettingsDesk settings;
    private readonly MidiSender sender;
    private readonly EventFanOut consumers;
    private readonly EngineBank engines;
    private readonly float[] samples;

    // The engines are fed half a millisecond at a time, which is how exactly the last sample of a hop is dated.
    private readonly int sliceFrames;

    private Baton baton = new(isHeld: true);
    private long callbackRestsUntilTicks;
    private long? lastAudioTicks;
    private long? garbageBefore;
    private int isPanicRequested;
    private OverloadGuard guard;
    private long nextFrame;
    private long hopTicks;

    // When the last sample given to the engines was captured.
    private long heardTicks;

    public Analyser(AudioFeed feed, IAudioSource source, SettingsDesk settings, MidiSender sender, EventFanOut consumers)
    {
        (this.feed, this.source, this.settings, this.sender, this.consumers) = (feed, source, settings, sender, consumers);
        Synth = new(settings.Asked.ToSettings());
        sliceFrames = feed.SampleRateHz / 2000;
        samples = new float[feed.MaxBlockFrames * feed.Inputs];
        engines = new(feed.SampleRateHz, feed.MaxBlockFrames, settings.InForce, Publish);
    }

    /// <summary>Gets the notes straight from here, so a blocked port does not hold it up.</summary>
    public Synthesiser Synth { get; }

    public AudioTap? Tap { get; set; }

    public InputMeter Meter { get; } = new();

    public DurationHistogram HopDurations { get; } = new();

    public required CollectionWatch Collections { get; init; }

    /// <summary>About 2 s of frames for one reader; while it is full, no more are computed.</summary>
    public SpscRing<SpectrumFrame> Spectra { get; } = new(128);

    public double TuningHz => engines.TuningHz;

    /// <summary>Time spent over time analysed, lately.</summary>
    public double Load { get; private set; }

    public bool IsOverloaded => guard.ReducesWork;

    public bool HasRealTimePriority { get; private set; }

    public long DroppedFrames { get; private set; }

    public long ReducedHops { get; private set; }

    public long AllocatedBytes { get; private set; }

    /// <summary>What the whole process allocated between the first audio and the last, to within a few kilobytes a thread.</summary>
    public long GarbageBytes { get; private set; }

    public void RequestPanic()
    {
        Volatile.Write(ref isPanicRequested, 1);
        feed.Bell.Ring();
    }

    /// <summary>The analysis thread. Returns when the feed is complete and every note has been ended.</summary>
    public void Run()
    {
        HasRealTimePriority = source.IsRealTime && Worker.TryBecomeRealTime(RealTimeRank.Analysis);
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        while (Serve())
        {
            baton.Release();
            feed.Bell.Wait(IdleCheckMs);
            while (!baton.TryTake())
            {
                feed.Bell.Wait(1);
            }
        }

        engines.Flush();
        AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        GarbageBytes = GC.GetTotalAllocatedBytes() - garbageBefore ?? 0;
    }

    /// <summary>
    /// The audio callback: analyses what it has just written and sends the notes, if that should be over by the deadline.
    /// It never waits. False where some or all is left to the thread.
    /// </summary>
    public bool TryServeWithin(long deadlineTicks)
    {
        long nowTicks = Ticks.Now;
        double seconds = (double)(feed.Frames - Volatile.Read(ref nextFrame)) / feed.SampleRateHz;
        long expectedTicks = Ticks.FromSeconds(SafetyFactor * Load * Math.Max(seconds, PitchEngine.HopSeconds));
        if (nowTicks + expectedTicks >= deadlineTicks || nowTicks < callbackRestsUntilTicks || !consumers.HasRoom || !baton.TryTake())
        {
            return false;
        }

        try
        {
            bool hasRequests = settings.IsWaiting || Volatile.Read(ref isPanicRequested) != 0;
            while (!hasRequests && Ticks.Now < deadlineTicks && TryAnalyseBlock())
            {
            }

            if (!sender.TrySendNow())
            {
                sender.Wake();
            }

            consumers.WakeIfDue();
            callbackRestsUntilTicks = Ticks.Now < deadlineTicks ? 0 : deadlineTicks + Ticks.FromSeconds(CallbackRestSeconds);
            return feed.ToAnalysis.Fill == 0;
        }
        finally
        {
            baton.Release();
        }
    }

    /// <summary>Does all that is waiting. False once the feed is complete.</summary>
    private bool Serve()
    {
        while (true)
        {
            ServeRequests();
            bool wasComplete = feed.IsComplete, hadAudio = TryAnalyseBlock();
            if (!hadAudio && lastAudioTicks is { } ticks && Ticks.SecondsSince(ticks) > source.StallSeconds && !wasComplete)
            {
                engines.Flush();
                sender.PostStall();
                Synth.Stall();
                lastAudioTicks = null;
            }

            sender.Wake();
            consumers.Wake();
            if (!hadAudio)
            {
                return !wasComplete;
            }
        }
    }

    private bool TryAnalyseBlock()
    {
        if (!feed.ToAnalysis.TryRead(out var block, samples))
        {
            return false;
        }

        garbageBefore ??= GC.GetTotalAllocatedBytes();
        Admit(block);
        lastAudioTicks = Ticks.Now;
        return true;
    }

    private void ServeRequests()
    {
        if (settings.TryTake())
        {
            engines.Reconfigure(settings.InForce);
            sender.PostLayout(settings.InForce.Layout);
            Synth.Adjust(settings.InForce.Values);
        }

        if (Interlocked.Exchange(ref isPanicRequested, 0) == 1)
        {
            engines.Flush();
            sender.PostPanic();
            Synth.Panic();
        }
    }

    private void Admit(in AudioBlock block)
    {
        long startTicks = Ticks.Now;
        double seconds = (double)block.Frames / feed.SampleRateHz;
        Meter.Measure(samples.AsSpan(0, block.Frames * feed.Inputs), seconds);
        Tap?.Write(block, samples.AsSpan(0, block.Frames * feed.Inputs), feed.Inputs);
        double pausedSeconds = Collections.Poll();
        if (source.IsRealTime)
        {
            double boundSeconds = settings.InForce.Values[SettingTable.MaxBacklogMs] / 1000;
            guard.Observe(Ticks.ToSeconds(startTicks - block.ArrivedTicks), seconds, boundSeconds, pausedSeconds);
        }

        if (guard.DropsAudio)
        {
            DroppedFrames += block.Frames;
            return;
        }

        if (block.FirstFrame > nextFrame)
        {
            engines.Skip(block.FirstFrame - nextFrame);
        }

        for (int first = 0; first < block.Frames; first += sliceFrames)
        {
            AnalyseSlice(block, first, Math.Min(sliceFrames, block.Frames - first));
        }

        nextFrame = block.FirstFrame + block.Frames;
        Load += (Ticks.SecondsSince(startTicks) - (Load * seconds)) / LoadAveragingSeconds;
    }

    private void AnalyseSlice(in AudioBlock block, int first, int frames)
    {
        long hopsBefore = engines.HopCount;
        long startTicks = Ticks.Now;
        heardTicks = block.CapturedTicks - Ticks.FromSeconds((double)(block.Frames - first - frames) / feed.SampleRateHz);
        engines.Process(samples.AsSpan(first * feed.Inputs, frames * feed.Inputs), guard.ReducesWork);
        hopTicks += Ticks.Now - startTicks;
        if (engines.HopCount == hopsBefore)
        {
            return;
        }

        HopDurations.Add(1000 * Ticks.ToSeconds(hopTicks));
        hopTicks = 0;
        Synth.TuningHz = engines.TuningHz;
        Synth.EndHop();
        ReducedHops += guard.ReducesWork ? 1 : 0;
        sender.PostHopEnd(block.CapturedTicks - Ticks.FromSeconds((block.Frames - 1.0 - first) / feed.SampleRateHz));
        if (engines.HopCount % HopsPerSpectrum == 0 && Spectra.Count < Spectra.Capacity)
        {
            var frame = new SpectrumFrame { TimeSeconds = (double)(block.FirstFrame + first + frames) / feed.SampleRateHz };
            engines.CopySpectrumDb(frame.LevelsDb);
            Spectra.TryWrite(frame);
        }
    }

    private void Publish(NoteEvent note)
    {
        sender.Post(note, heardTicks);
        Synth.Post(note, isMuted: (sender.MutedStreams & (1 << note.Stream)) != 0);
        consumers.Post(note);
    }
}
