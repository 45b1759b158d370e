using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>Why nothing is heard, and what to do about it.</summary>
internal sealed record Trouble(string Title, string Advice);

/// <summary>Watches whether audio reaches the plugin, and how loud it is.</summary>
internal sealed class Hearing(Processor processor)
{
    private const long StoppedMs = 700;
    private const long SilentMs = 3000;
    private const double SilenceDb = -100;
    private const double FallDbPerMs = 0.04;

    private static readonly Trouble Bypassed = new("Bypassed", "The DAW's switch for this plugin is off.");
    private static readonly Trouble Stopped =
        new("Not running", "The DAW sends the plugin no audio. Start its audio, use a rate from 8 to 192 kHz, and arm or play the track.");
    private static readonly Trouble NoOutput = new("No MIDI output", "The DAW takes no notes from the plugin here. See Routing.");
    private static readonly Trouble Silent = new("No audio", "Turn on this track's input monitoring, or play a clip on it.");

    private double lastSeconds = processor.Take.NowSeconds;
    private long? lastMs;
    private long lastBlockMs;
    private long lastSoundMs;

    public bool IsRunning { get; private set; }

    public Trouble? Trouble { get; private set; }

    /// <summary>Falls slowly, as a meter does.</summary>
    public double LevelDb { get; private set; } = SilenceDb;

    public void Update(long nowMs, ParameterValues values)
    {
        lastBlockMs = lastMs is null || processor.Take.NowSeconds != lastSeconds ? nowMs : lastBlockMs;
        IsRunning = nowMs - lastBlockMs < StoppedMs;
        double heardDb = IsRunning ? Math.Clamp(processor.LevelDb, SilenceDb, 0) : SilenceDb;
        lastSoundMs = heardDb > SilenceDb ? nowMs : lastMs is null ? nowMs - SilentMs + StoppedMs : lastSoundMs;
        LevelDb = Math.Max(heardDb, LevelDb - (FallDbPerMs * (nowMs - (lastMs ?? nowMs))));
        (lastSeconds, lastMs) = (processor.Take.NowSeconds, nowMs);
        Trouble = values[ParameterId.Bypass] != 0 ? Bypassed
            : !IsRunning ? Stopped
            : !processor.HasOutput ? NoOutput
            : nowMs - lastSoundMs >= SilentMs ? Silent
            : null;
    }
}
