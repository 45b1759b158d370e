using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Rehearsal.Writing;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Looking back: this run's notes and audio, and the routes that serve them or, with ?take=recording, a recording's.</summary>
internal sealed class ReviewPart(Player player, RecordingPart recordings) : MonitorPart
{
    private const int KeptAudioSeconds = 30 * 60;
    private const int MaxRestarts = 20;

    private readonly Take live = new("") { Audio = new(player.SampleRateHz, KeptAudioSeconds) };
    private readonly LastReport lastReport = new(player.Saved.Folder);

    /// <summary>When the report last began afresh, and the times before. Replaced, never changed.</summary>
    private volatile double[] restarts = [0];

    /// <summary>By a Reset or a new line-up. Nothing is forgotten: what came before stays to be looked at.</summary>
    public event Action? Restarted;

    public override bool WantsAudio => live.Audio is not null;

    public override void Hear(ReadOnlySpan<NoteEvent> events) => live.Hear(events);

    public override void Hear(long firstFrame, ReadOnlySpan<float> mono) => live.Audio?.Add(firstFrame, mono);

    public override void SettingsChanged(Settings before, Settings now)
    {
        if (!LineUpPart.HaveSamePlayers(before.Engine, now.Engine))
        {
            live.EndSeating(Restart(), before.Values);
        }
    }

    public override void Finish()
    {
        live.Finish();
        lastReport.BeginSaving(live, player.Settings.Values);
    }

    public override void WriteHello(Utf8JsonWriter json) => json.WriteBoolean("hasLastReport", lastReport.Earlier.Length > 0);

    public override void WriteFrame(Utf8JsonWriter json)
    {
        json.WriteBoolean("keepsAudio", WantsAudio);
        json.WriteStartArray("restarts");
        Array.ForEach(restarts, json.WriteNumberValue);
        json.WriteEndArray();
    }

    public override Action<string>? Control(string name) => name switch
    {
        "restart-averages" => _ => Restart(),
        "keep-audio" => KeepAudio,
        _ => null,
    };

    public override RequestDelegate? Route(string method, string path) => method != "GET" ? null : path switch
    {
        "report.html" or "report.json" or "report.csv" => OfTake((request, from) => request.SendReport(path.Split('.')[1], from)),
        "intonation.json" or "intonation.csv" => OfTake((request, from) => request.SendIntonation(path == "intonation.csv", from)),
        "recent.mid" => OfTake((request, _) => request.SendMidi(player.MidiOptions)),
        "notes.json" => OfTake((request, _) => request.SendNotes()),
        "notes.wav" => OfTake((request, _) => request.SendSoundedNotes()),
        "audio.wav" => OfTake((request, _) => request.SendAudio()),
        "report.css" => context => context.Response.Send("text/css; charset=utf-8", Encoding.UTF8.GetBytes(ReportHtml.StyleSheet)),
        "last-report.html" when lastReport.Earlier is [_, ..] page => context =>
            context.Response.SendDownload("rtpitch-last-report.html", "text/html; charset=utf-8", page),
        _ => null,
    };

    public override void Dispose()
    {
        lastReport.WaitUntilSaved();
        base.Dispose();
    }

    /// <summary>The answer gets the request, and where a report begins unless it says.</summary>
    private RequestDelegate OfTake(Func<TakeRequest, double, Task> answer) => context =>
        context.Request.Query["take"] != "recording" ? answer(new(context, live, player.Settings.Values, player.Seconds), restarts[^1])
        : recordings.Current is { Take: var take, Options: var options }
            ? answer(new(context, take, player.Settings.Values with { Engine = options }, take.Audio!.Span?.ToSeconds ?? 0), 0)
            : context.Response.Refuse(StatusCodes.Status404NotFound, "No recording is open.");

    private double Restart()
    {
        double seconds = Math.Round(player.Seconds, 3);
        restarts = [.. restarts.Append(seconds).Distinct().TakeLast(MaxRestarts)];
        Restarted?.Invoke();
        return seconds;
    }

    /// <summary>Switching it off also drops what was kept, and holds for a monitor that is started again.</summary>
    private void KeepAudio(string choice)
    {
        bool isOn = Spelling.IndexOf("choice", choice, ["off", "on"]) == 1;
        live.Audio = isOn ? live.Audio ?? new(player.SampleRateHz, KeptAudioSeconds) : null;
        player.Keep("keep-audio", choice);
    }
}
