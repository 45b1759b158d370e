using System.Collections.Concurrent;
using System.Text.Json;
using RealtimePitch.Dsp.Checking;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor;

/// <summary>Runs one sound check at a time on the input, on a thread of its own, and applies what it finds.</summary>
internal sealed class SoundCheckPart(Player player) : MonitorPart
{
    private const int PollMs = 30;
    private const int PatienceMs = 10_000;

    /// <summary>A check whose page has been gone this long is cancelled, or it would set the gate from the concert.</summary>
    private const int UnwatchedMs = 3000;

    /// <summary>Of at most 4 ms each. Later ones are left out.</summary>
    private const int MostWaitingBlocks = 10_000;

    private static readonly Finding[] NoAudio = [new("Input", "No audio arrived. Choose an input, and check again.", IsProblem: true)];

    private ConcurrentQueue<float[]>? running;
    private volatile string? prompt;
    private volatile IReadOnlyList<Finding> findings = [];

    public override bool WantsAudio => Volatile.Read(ref running) is not null;

    public override void Hear(long firstFrame, ReadOnlySpan<float> mono)
    {
        if (Volatile.Read(ref running) is { Count: < MostWaitingBlocks } audio)
        {
            audio.Enqueue([.. mono]);
        }
    }

    public override void WriteFrame(Utf8JsonWriter json)
    {
        json.WriteStartObject("check");
        json.WriteString("prompt", WantsAudio ? prompt ?? "Starting" : null);
        json.WriteStartArray("findings");
        foreach (var finding in findings)
        {
            json.WriteStartObject();
            json.WriteString("topic", finding.Topic);
            json.WriteString("text", finding.Text);
            json.WriteBoolean("problem", finding.IsProblem);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    public override Action<string>? Control(string name) => name == "sound-check" ? Obey : null;

    public override void Dispose()
    {
        Volatile.Write(ref running, null);
        base.Dispose();
    }

    /// <summary>"start", which starts afresh where one is under way, or "cancel".</summary>
    private void Obey(string order)
    {
        ConcurrentQueue<float[]>? audio = Spelling.IndexOf("order", order, ["cancel", "start"]) == 1 ? new() : null;
        Volatile.Write(ref running, audio);
        if (audio is not null)
        {
            (prompt, findings) = (null, []);
            new Thread(() => Run(audio)) { Name = "sound check", IsBackground = true }.Start();
        }
    }

    private void Run(ConcurrentQueue<float[]> audio)
    {
        var check = new SoundCheck(player.SampleRateHz, player.Settings.Engine);
        try
        {
            if (Listen(check, audio))
            {
                var result = check.Prompt is null ? check.Result() : null;
                player.Change(now => now with { Engine = (result?.Calibration ?? default).ApplyTo(now.Engine) });
                findings = result?.Findings ?? NoAudio;
            }
        }
        catch (IOException error)
        {
            findings = [new("Input", error.Message, IsProblem: true)];
        }

        Interlocked.CompareExchange(ref running, null, audio);
    }

    /// <summary>False if it was cancelled.</summary>
    private bool Listen(SoundCheck check, ConcurrentQueue<float[]> audio)
    {
        long? watchedMs = null;
        for (int idleMs = 0; idleMs < PatienceMs && (prompt = check.Prompt) is not null;)
        {
            watchedMs = player.IsWatched ? Environment.TickCount64 : watchedMs;
            if (Volatile.Read(ref running) != audio || Environment.TickCount64 - watchedMs > UnwatchedMs)
            {
                return false;
            }

            bool hasAudio = audio.TryDequeue(out float[]? block);
            check.Listen(block);
            idleMs = hasAudio ? 0 : idleMs + PollMs;
            Thread.Sleep(hasAudio ? 0 : PollMs);
        }

        return true;
    }
}
