using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Sound;

/// <summary>Plays the synth on the default audio output. Its thread opens that while it is wanted, and again after a loss.</summary>
internal sealed class SoundOutput(Synthesiser synth, Func<int?, IAudioStream> open, Action<string> report)
{
    private const int CheckMs = 250;
    private const double SilentSeconds = 2;

    /// <summary>The time that the synth takes to fade out; closing the output any sooner would click.</summary>
    private const int FadeMs = 80;

    private readonly Doorbell bell = new();
    private readonly Retry retry = new();
    private volatile Wish wish = new(IsOn: false, BufferFrames: null);
    private volatile IAudioStream? stream;
    private volatile bool isClosing;
    private long lastCallbackTicks;

    public bool IsOn
    {
        get => wish.IsOn;
        set => Ask(wish with { IsOn = value });
    }

    public int? BufferFrames
    {
        get => wish.BufferFrames;
        set => Ask(wish with { BufferFrames = value });
    }

    public string? Name { get; private set; }

    public LinkState State => stream is not null ? LinkState.Connected : wish.IsOn ? LinkState.Missing : LinkState.None;

    public string? Problem { get; private set; }

    public DeviceDelay? Delay => DeviceDelay.Of(stream);

    public long AllocatedBytes { get; private set; }

    /// <summary>Makes <see cref="Run"/> close the output and return.</summary>
    public void Close()
    {
        isClosing = true;
        bell.Ring();
    }

    public void Run()
    {
        try
        {
            Watch();
        }
        finally
        {
            CloseStream();
        }
    }

    private void Watch()
    {
        for (var inForce = wish; !isClosing; bell.Wait(CheckMs))
        {
            var wanted = wish;
            if (stream is { } running && (IsGone(running) || !TryKeep(running, wanted, inForce)))
            {
                Thread.Sleep(wanted.IsOn ? 0 : FadeMs);
                CloseStream();
            }

            if (wanted != inForce || stream is not null)
            {
                retry.Reset();
            }

            inForce = wanted;
            if (stream is null && (!wanted.IsOn || retry.IsDue()))
            {
                Problem = wanted.IsOn ? TryOpen(wanted.BufferFrames) : null;
            }
        }
    }

    private static bool TryKeep(IAudioStream running, Wish wanted, Wish inForce) =>
        wanted == inForce || (wanted.IsOn && running.TryChangeBuffer(wanted.BufferFrames));

    private void Ask(Wish next)
    {
        wish = next;
        bell.Ring();
    }

    private bool IsGone(IAudioStream running) =>
        !running.CheckAlive() || (!running.LosesLateAudio && Ticks.SecondsSince(Volatile.Read(ref lastCallbackTicks)) > SilentSeconds);

    // Returns what went wrong, if anything did.
    private string? TryOpen(int? bufferFrames)
    {
        try
        {
            var opened = stream = open(bufferFrames);
            Name = opened.Device.Title;
            lastCallbackTicks = Ticks.Now;
            opened.Start((interleaved, _) => OnAudio(opened, interleaved));
            return null;
        }
        catch (DeviceException error)
        {
            CloseStream();
            if (error.Message != Problem)
            {
                report($"going on without sound: {error.Message}");
            }

            return error.Message;
        }
    }

    private void CloseStream()
    {
        var closing = stream;
        (stream, Name) = (null, null);
        closing?.Dispose();
    }

    private void OnAudio(IAudioStream output, Span<float> interleaved)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        Volatile.Write(ref lastCallbackTicks, output.CallbackTicks);
        synth.Render(interleaved, output.Channels, output.SampleRateHz);
        AllocatedBytes += GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
    }

    private sealed record Wish(bool IsOn, int? BufferFrames);
}
