using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Music;

/// <summary>The notes, the cards, the intonation table and the MIDI download.</summary>
internal sealed class MusicPart(Player player) : MonitorPart
{
    private readonly Listener listener = new();

    public override void Hear(ReadOnlySpan<NoteEvent> events) => listener.Consume(events);

    public override void Finish() => listener.Finish();

    public override void WriteFrame(Utf8JsonWriter json) => listener.WriteFrame(json, player.TuningHz, player.Settings.Engine);

    public override void WriteHello(Utf8JsonWriter json)
    {
        json.WriteStartArray("written");
        foreach (var written in WrittenPitch.All)
        {
            written.Write(json);
        }

        json.WriteEndArray();
    }

    public override Action<string>? Control(string name) => name switch
    {
        "restart-averages" => _ => listener.RestartAverages(),
        "written" => SetWritten,
        _ => null,
    };

    public override RequestDelegate? Route(string method, string path) => (method, path) switch
    {
        ("GET", "recent.mid") => SendRecentMidi,
        ("GET", "intonation.json") => context => context.Response.SendJson(Intonation().Write),
        ("GET", "intonation.csv") => context =>
            context.Response.SendDownload("rtpitch-intonation.csv", "text/csv; charset=utf-8", Intonation().ToCsv()),
        _ => null,
    };

    private IntonationReport Intonation() => listener.Intonation(player.Settings.Engine.Instruments);

    private void SetWritten(string value)
    {
        var (stream, name) = value.Split(' ', 2) is [var first, var second]
            ? (first, second)
            : throw new FormatException($"written takes a stream and a pitch, such as '2 Bb', not {Spelling.Quote(value)}");
        listener.SetWritten(ControlsPart.ParseStream(stream), WrittenPitch.Named(name));
    }

    /// <summary>Takes the flags' choices as a query, such as ?tempo=auto&amp;quantize=1/16. An empty one is left as it is.</summary>
    private Task SendRecentMidi(HttpContext context)
    {
        var choices = context.Request.Query.Where(choice => !string.IsNullOrWhiteSpace(choice.Value));
        var excerpt = listener.RecentMidi(choices.Aggregate(player.MidiOptions, (chosen, choice) => chosen.With(choice.Key, $"{choice.Value}")));
        context.Response.Headers["Rtpitch-Summary"] = excerpt.Summary;
        return context.Response.SendDownload("rtpitch-recent.mid", "audio/midi", excerpt.Midi);
    }
}
