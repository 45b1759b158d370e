using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;

namespace RealtimePitch.Realtime.Tests.Live;

internal static class Eventually
{
    public static void True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(2))
        {
            Assert.True(clock.Elapsed.TotalSeconds < 60, $"never true: {what}");
        }
    }
}

internal sealed class FakePort : IMidiPort
{
    public ConcurrentQueue<MidiMessage> Messages { get; } = new();

    /// <summary>Reset it to make sends block.</summary>
    public ManualResetEventSlim Flow { get; } = new(true);

    public bool IsAlive { get; set; } = true;

    public bool IsClosed { get; private set; }

    /// <summary>The next message of this status throws, and is lost.</summary>
    public int? FailsAtStatus { get; set; }

    public string Name => "fake";

    public bool HasRoom { get; set; }

    /// <summary>Of the latest note-on.</summary>
    public Thread? SendingThread { get; private set; }

    public List<(int Channel, int Key)> Ons =>
        [.. Messages.Where(message => message.Status >> 4 == 9).Select(message => ((message.Status & 15) + 1, (int)message.Data1))];

    public List<(int Channel, int Key)> Sounding
    {
        get
        {
            List<(int, int)> sounding = [];
            foreach (var message in Messages.Where(message => message.Status < 0xA0))
            {
                var note = ((message.Status & 15) + 1, message.Data1);
                if (message.Status >= 0x90)
                {
                    sounding.Add(note);
                }
                else
                {
                    sounding.Remove(note);
                }
            }

            return [.. sounding.Order()];
        }
    }

    public bool CheckAlive() => IsAlive;

    public void Send(MidiMessage message)
    {
        Flow.Wait();
        if (message.Status == FailsAtStatus)
        {
            FailsAtStatus = null;
            throw new InvalidOperationException("a fault in the driver");
        }

        SendingThread = message.Status >> 4 == 9 ? Thread.CurrentThread : SendingThread;
        Messages.Enqueue(message);
    }

    public void Dispose() => IsClosed = true;
}

internal sealed class Collector : INoteConsumer
{
    public ConcurrentQueue<NoteEvent> Events { get; } = new();

    public ManualResetEventSlim Flow { get; } = new(true);

    public Exception? Throws { get; init; }

    public bool IsFinished { get; private set; }

    public List<NoteEvent> Of(NoteEventKind kind) => [.. Events.Where(note => note.Kind == kind)];

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        Flow.Wait();
        foreach (var note in Throws is null ? events : throw Throws)
        {
            Events.Enqueue(note);
        }
    }

    public void Finish() => IsFinished = true;

    /// <summary>Every note has one On, one Off and one Settled, in that order.</summary>
    public void AssertWholeNotes() => Assert.All(
        Events.Where(note => note.Kind is NoteEventKind.On or NoteEventKind.Off or NoteEventKind.Settled).GroupBy(note => note.NoteId),
        note => Assert.Equal([NoteEventKind.On, NoteEventKind.Off, NoteEventKind.Settled], note.Select(report => report.Kind)));
}

/// <summary>A source whose audio the test writes, and dates, itself.</summary>
internal sealed class HandSource : IAudioSource
{
    public const int RateHz = 16_000;

    private readonly TaskCompletionSource<AudioFeed> started = new();

    public AudioFeed Feed => started.Task.Result;

    public string Name => "hand";

    public int SampleRateHz => RateHz;

    public int Inputs { get; init; } = 1;

    public bool IsRealTime { get; init; }

    public double StallSeconds { get; init; } = double.PositiveInfinity;

    public LinkState State => LinkState.Connected;

    /// <summary>Writes audio that claims to have waited so long; unless told, audio that no delay of the test can make old.</summary>
    public void Write(ReadOnlySpan<float> samples, double waitedSeconds = -1000)
    {
        for (int first = 0, step = Inputs * RateHz / 20; first < samples.Length; first += step)
        {
            Feed.WaitForRoom();
            Feed.Write(samples.Slice(first, Math.Min(step, samples.Length - first)), Ticks.Now - Ticks.FromSeconds(waitedSeconds));
        }

        Eventually.True(() => Feed.ToAnalysis.Fill == 0);
    }

    public void Run(AudioFeed feed, Action<string> report)
    {
        started.SetResult(feed);
        while (!feed.IsComplete)
        {
            Thread.Sleep(5);
        }
    }

    public void Dispose()
    {
    }
}

internal sealed class FakeStream(int channels, int rateHz = HandSource.RateHz) : IAudioStream
{
    public AudioCallback? Callback { get; private set; }

    public bool IsAlive { get; set; } = true;

    public AudioDevice Device { get; } = new(0, "card", "test", channels, rateHz, true);

    public int SampleRateHz => rateHz;

    public int Channels => channels;

    public int BufferFrames => 128;

    public double DelaySeconds => (double)BufferFrames / rateHz;

    public bool LosesLateAudio => false;

    public long DeadlineTicks { get; set; }

    public void Start(AudioCallback callback) => Callback = callback;

    public bool CheckAlive() => IsAlive;

    public void Dispose() => Callback = null;
}
