using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Sources;

/// <summary>
/// Chosen channels of an input device. Its thread watches the device, opens it again when it has vanished, and changes to another
/// when asked. The first device sets the sample rate; a later one at another rate is converted.
/// </summary>
public sealed class DeviceSource : IAudioSource
{
    private const int CheckMs = 250;
    private const double StalledSeconds = 0.5;
    private const double ReopenedSeconds = 2;
    private const int UsualRateHz = 48_000;

    private readonly Func<InputChoice, AudioDevice?, IAudioStream> open;
    private readonly Lock streamGate = new();
    private readonly Doorbell bell = new();
    private volatile InputChoice choice;
    private volatile IAudioStream? stream;
    private InputChoice inForce;
    private AudioDevice? device;
    private InputClock clock = null!;
    private long startedTicks;

    internal DeviceSource(InputChoice first, bool mayBeMissing, Func<InputChoice, AudioDevice?, IAudioStream> open)
    {
        (this.open, choice, inForce, Name) = (open, first, first, NameOf(first));
        try
        {
            stream = open(first, null);
            (device, Name, State) = (stream.Device, stream.Device.Title, LinkState.Connected);
        }
        catch (DeviceException error) when (mayBeMissing)
        {
            (State, Problem) = (LinkState.Missing, error.Message);
        }

        SampleRateHz = stream?.SampleRateHz ?? first.SampleRateHz ?? UsualRateHz;
    }

    /// <summary>The one last asked for.</summary>
    public InputChoice Choice => choice;

    /// <summary>What that choice was found to be; null until it has been open.</summary>
    public AudioDevice? Device => choice.Device == inForce.Device ? device : null;

    public string Name { get; private set; }

    public int SampleRateHz { get; }

    public int Inputs => choice.Channels.Count;

    public bool IsRealTime => true;

    public double StallSeconds => StalledSeconds;

    public LinkState State { get; private set; }

    public string? Problem { get; private set; }

    public DeviceDelay? Delay => DeviceDelay.Of(stream);

    /// <param name="choice">What to listen to at first.</param>
    /// <param name="mayBeMissing">Whether to wait for a device that cannot be opened, rather than throw.</param>
    /// <exception cref="DeviceException">It cannot be opened.</exception>
    public static DeviceSource Open(InputChoice choice, bool mayBeMissing = false) =>
        new(choice, mayBeMissing, (chosen, before) => chosen.Open(before));

    /// <summary>Any thread; returns at once. Where it cannot be had, <see cref="Problem"/> says why, and it is waited for.</summary>
    /// <exception cref="ArgumentException">It has another number of channels, or a value out of range; nothing has changed.</exception>
    public void Choose(InputChoice next)
    {
        if (next.Channels.Count != Inputs || next.Channels.Min() < 1)
        {
            throw new ArgumentException($"choose {(Inputs == 1 ? "one channel" : $"{Inputs} channels")}, counted from 1");
        }

        StreamRequest.CheckBuffer(next.BufferFrames);
        choice = next;
        bell.Ring();
    }

    public void Run(AudioFeed feed, Action<string> report)
    {
        clock = new(feed);
        lock (streamGate)
        {
            Start(feed);
        }

        if (Problem is { } problem)
        {
            report(problem);
        }

        while (!feed.IsComplete)
        {
            bell.Wait(stream is null ? 2 * CheckMs : CheckMs);
            lock (streamGate)
            {
                if (!feed.IsComplete)
                {
                    Tend(feed, report);
                }
            }
        }
    }

    public void Dispose()
    {
        lock (streamGate)
        {
            CloseStream();
        }
    }

    private static string NameOf(InputChoice wanted) => wanted.Device ?? "the default input";

    private void Tend(AudioFeed feed, Action<string> report)
    {
        var next = choice;
        if (next.BufferFrames != inForce.BufferFrames && next == inForce with { BufferFrames = next.BufferFrames }
            && stream?.TryChangeBuffer(next.BufferFrames) == true)
        {
            inForce = next;
        }
        else if (!ReferenceEquals(next, inForce))
        {
            CloseStream();
            (device, Name) = next.Device == inForce.Device ? (device, Name) : (null, NameOf(next));
            (inForce, State, Problem) = (next, LinkState.Missing, null);
        }

        if (stream is { } running)
        {
            Check(running, report);
        }
        else
        {
            TryOpen(feed, report);
        }
    }

    private void Check(IAudioStream running, Action<string> report)
    {
        // A frozen JACK server cannot be left, and carries on when it thaws; any other silent device is best reopened.
        double silentSeconds = Ticks.SecondsSince(Math.Max(startedTicks, clock.LastTicks));
        bool isGone = !running.CheckAlive() || (silentSeconds > ReopenedSeconds && !running.LosesLateAudio);
        var state = isGone ? LinkState.Lost
            : silentSeconds > StalledSeconds ? (State == LinkState.Connected ? LinkState.Stalled : State)
            : clock.LastTicks > startedTicks ? LinkState.Connected
            : State;
        if (state != State)
        {
            State = state;
            report(state switch
            {
                LinkState.Lost => $"the audio input {Name} is gone; releasing every note and trying to reconnect",
                LinkState.Stalled => $"the audio input {Name} has stopped; releasing every note and waiting for it",
                _ => $"the audio input {Name} is back",
            });
        }

        if (isGone)
        {
            CloseStream();
        }
    }

    private void TryOpen(AudioFeed feed, Action<string> report)
    {
        try
        {
            stream = open(inForce, device);
            Start(feed);
            (device, Name, Problem) = (stream.Device, stream.Device.Title, null);
            if (State == LinkState.Missing)
            {
                State = LinkState.Connected;
                report($"listening to {Name}");
            }
        }
        catch (DeviceException error)
        {
            CloseStream();

            // That a lost device is absent has been said. One that is back without the channel is another matter.
            if (!(State == LinkState.Lost && error.Message == $"{Name} is not there") && error.Message != Problem)
            {
                report(Problem = error.Message);
            }
        }
    }

    private void Start(AudioFeed feed)
    {
        stream?.Start(new Capture(stream, [.. inForce.Channels], feed, clock).OnAudio);
        startedTicks = Ticks.Now;
    }

    private void CloseStream()
    {
        var closing = stream;
        stream = null;
        closing?.Dispose();
    }
}
