using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Processing;

/// <summary>
/// One instance of the plugin, in any format. Only the constructor can throw, and only it and <see cref="TryActivate"/> allocate.
/// The host activates, processes and disposes one at a time; any thread may use the rest.
/// </summary>
internal sealed class Processor : IDisposable
{
    private readonly float[] pairs = new float[2 * EnginePool.BlockFrames];
    private readonly Controls controls = new();
    private readonly DryPath dry = new();
    private readonly InputMix input = new();
    private readonly Outbox outbox = new();
    private readonly Listener listener;
    private readonly NoteSender sender;
    private readonly Meters meters;
    private Setup setup;
    private bool isListening;
    private bool isEngineBehind;
    private bool isInterrupted = true;
    private bool isEngineTaken;
    private volatile bool isSettleWanted;

    public Processor()
    {
        HeapBallast.Load();
        (listener, sender, meters, setup) = (new(Take), new(outbox), new(Values), Setup.From(Values));
    }

    public ParameterValues Values => controls.Values;

    public Take Take { get; } = new();

    /// <summary>The signal that the engine hears, while <see cref="IsSampled"/>: for a sound check.</summary>
    public History<float> Samples { get; } = new(1 << 17);

    public bool IsSampled { get; set; }

    /// <summary>Whether the host's last block had anywhere for the notes to go.</summary>
    public bool HasOutput { get; private set; } = true;

    /// <summary>0 until a rate has been accepted.</summary>
    public int SampleRateHz => listener.SampleRateHz;

    public double LevelDb => meters.LevelDb;

    /// <summary>Set to have the next block settle the take, if no note is sounding. That block clears it either way.</summary>
    public bool IsSettleWanted { get => isSettleWanted; set => isSettleWanted = value; }

    /// <summary>False if the engine cannot take the rate. The audio then still passes.</summary>
    public bool TryActivate(double sampleRateHz)
    {
        Interrupt();
        while (!TryTakeEngine())
        {
            Thread.Yield();
        }

        try
        {
            listener.Activate((int)Math.Round(sampleRateHz));
            return true;
        }
        catch (Exception)
        {
            return false;
        }
        finally
        {
            Volatile.Write(ref isEngineTaken, false);
        }
    }

    /// <summary>The audio has stopped or jumped. No format can send anything outside a block, so the next one ends the notes.</summary>
    public void Interrupt() => Volatile.Write(ref isInterrupted, true);

    /// <summary>An exception must not reach the host, so it is counted where the user can see it.</summary>
    public void CountFault() => Values[ParameterId.Faults]++;

    /// <summary>Settles the take on the caller's thread, for when the host has stopped calling for blocks.</summary>
    public void SettleWhileStopped()
    {
        if (TryTakeEngine())
        {
            try
            {
                Interrupt();
                listener.Settle();
            }
            finally
            {
                Volatile.Write(ref isEngineTaken, false);
            }
        }
    }

    public void Dispose()
    {
        listener.Retire();
        Take.Dispose();
        Samples.Dispose();
    }

    public void Process<THost>(in AudioBlock audio, ref THost host)
        where THost : IHostBlock, allows ref struct
    {
        int passedFrames = 0;
        bool hasEngine = TryTakeEngine();
        try
        {
            if (hasEngine)
            {
                Run(audio, ref passedFrames, ref host);
            }

            Flush(ref host, Math.Max(0, audio.Frames - 1));
        }
        catch (Exception)
        {
            Recover(Math.Max(0, passedFrames - 1), audio.Frames, ref host);
        }

        while (passedFrames < audio.Frames)
        {
            Pass(audio, ref passedFrames, audio.Frames);
        }

        outbox.EndBlock(audio.Frames);
        if (hasEngine)
        {
            Take.NowSeconds += SampleRateHz == 0 ? 0 : (double)audio.Frames / SampleRateHz;
            Volatile.Write(ref isEngineTaken, false);
        }
    }

    /// <summary>Applies all the changes that are left, at a block's last frame or in place of a block.</summary>
    public void Flush<THost>(ref THost host, int frame = 0)
        where THost : IHostBlock, allows ref struct
    {
        _ = host.ApplyChanges(int.MaxValue, controls);
        if (controls.TakeRecall())
        {
            host.Announce(frame, ParameterTable.Of(ParameterId.Preset), Values[ParameterId.Preset]);
        }
    }

    private bool TryTakeEngine() => !Interlocked.Exchange(ref isEngineTaken, true);

    /// <summary>Cuts the block at each change and each hop, so that nothing depends on where the host cuts its blocks.</summary>
    private void Run<THost>(in AudioBlock audio, ref int passedFrames, ref THost host)
        where THost : IHostBlock, allows ref struct
    {
        // A pedal's release may have been lost with the audio.
        controls.Pedals = Volatile.Read(ref isInterrupted) ? default : controls.Pedals;
        if (host.Transport is { } transport)
        {
            Take.Timeline.Follow(Take.NowSeconds, transport);
        }

        while (passedFrames < audio.Frames)
        {
            int frame = passedFrames, nextChangeFrame = host.ApplyChanges(frame, controls);
            FollowControls(frame, ref host);
            var heard = Pass(audio, ref passedFrames, nextChangeFrame);
            Listen(input.Mix(heard, setup.Input), passedFrames - 1);
            outbox.Deliver(audio.Frames, ref host);
        }

        if (isSettleWanted)
        {
            Send(Math.Max(0, audio.Frames - 1), Take.IsAtRest ? listener.Settle() : []);
            isSettleWanted = false;
        }

        meters.Read(SampleRateHz);
    }

    /// <summary>Ends the notes at once and starts afresh in the next block, which costs less than losing the host would.</summary>
    private void Recover<THost>(int frame, int blockFrames, ref THost host)
        where THost : IHostBlock, allows ref struct
    {
        CountFault();
        Interrupt();
        try
        {
            sender.ReleaseAll(frame);
            outbox.Deliver(blockFrames, ref host);
        }
        catch (Exception)
        {
            CountFault();
        }
    }

    /// <summary>Passes audio up to a frame or the hop's end. Returns a copy of the input, since the output may overwrite it.</summary>
    private ReadOnlySpan<float> Pass(in AudioBlock audio, ref int frame, int endFrame)
    {
        int frames = Math.Min(Math.Min(endFrame, audio.Frames) - frame, isListening ? listener.FramesToHear : EnginePool.BlockFrames);
        var heard = pairs.AsSpan(0, 2 * frames);
        audio.Read(frame, heard);
        dry.Pass(heard, audio, frame);
        frame += frames;
        return heard;
    }

    private void FollowControls<THost>(int frame, ref THost host)
        where THost : IHostBlock, allows ref struct
    {
        if (Values.TakeChange())
        {
            (setup, isEngineBehind) = (Setup.From(Values), true);
            dry.TargetGain = setup.DryGain;
        }

        bool wasInterrupted = Interlocked.Exchange(ref isInterrupted, false);
        if (wasInterrupted)
        {
            dry.Restart(Math.Max(SampleRateHz, PitchEngine.MinSampleRateHz));
        }

        bool mayListen = (HasOutput = host.TakesEvents) && SampleRateHz > 0 && !setup.IsBypassed;
        if (wasInterrupted || (isListening && !mayListen))
        {
            isListening = false;
            sender.ReleaseAll(frame);
            listener.Settle();
        }

        // A new layout sends messages of its own, so it waits for room.
        if (mayListen && (isEngineBehind || !isListening) && !outbox.IsCongested)
        {
            ApplySetup(frame, host.UsesNoteExpression(setup.WantsNoteExpression));
        }

        sender.Pedal(frame, isListening ? controls.Pedals : default);
    }

    private void ApplySetup(int frame, bool usesExpression)
    {
        if (isListening)
        {
            Send(frame, listener.Adjust(setup.Engine));
            sender.Adjust(frame, setup.Layout, usesExpression);
        }
        else
        {
            sender.Start(frame, setup.Layout, usesExpression);
            listener.Restart(setup.Engine, frame);
            input.Reset();
        }

        (isListening, isEngineBehind) = (true, false);
    }

    private void Send(int frame, ReadOnlySpan<NoteEvent> notes)
    {
        foreach (ref readonly var note in notes)
        {
            sender.Send(frame, note);
        }
    }

    /// <summary>Events are stamped with the last frame that the engine had to hear for them.</summary>
    private void Listen(ReadOnlySpan<float> samples, int lastFrame)
    {
        meters.Hear(samples);
        foreach (float sample in IsSampled ? samples : [])
        {
            Samples.Add(sample);
        }

        if (!isListening)
        {
            return;
        }

        foreach (ref readonly var note in listener.Hear(samples))
        {
            sender.Send(lastFrame, note);
            meters.Follow(note);
        }

        if (listener.HasEndedHop)
        {
            sender.EndHop(lastFrame);
        }
    }
}
