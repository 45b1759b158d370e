using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Rehearsal.Notes;
using RealtimePitch.Rehearsal.Writing;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>A request for something of a take, or of the span from ?from= to ?to= seconds of it.</summary>
/// <param name="context">The request.</param>
/// <param name="take">What it is about.</param>
/// <param name="settings">Those that the take is judged by.</param>
/// <param name="endSeconds">How far the take has got.</param>
internal sealed class TakeRequest(HttpContext context, Take take, SettingValues settings, double endSeconds)
{
    private const string CsvType = "text/csv; charset=utf-8";
    private const double RecentSeconds = 600;
    private const double MaxSoundedSeconds = 600;

    private static readonly string[] OwnChoices = ["take", "from", "to"];

    private HttpResponse Response => context.Response;

    public Task SendReport(string ending, double fromSeconds)
    {
        var report = take.Report(Span(fromSeconds), settings);
        var (type, body) = ending switch
        {
            "html" => ("text/html; charset=utf-8", ReportHtml.Of(report, take.Title)),
            "json" => (Responses.Json, ReportJson.Of(report)),
            _ => (CsvType, KeyTable.Csv(report)),
        };
        return Response.SendDownload($"rtpitch-report.{ending}", type, body);
    }

    /// <summary>The table by note as a tuner has it: at once, and against the reference.</summary>
    public Task SendIntonation(bool isCsv, double fromSeconds)
    {
        var asTuner = settings.With(SettingTable.Intonation, 0).With(SettingTable.Against, 1);
        var report = take.Report(Span(fromSeconds), asTuner, takesUnsettled: true);
        return isCsv
            ? Response.SendDownload("rtpitch-intonation.csv", CsvType, KeyTable.Csv(report))
            : Response.SendJson(json => KeyTable.Write(json, report));
    }

    /// <summary>Takes the flags' choices too, such as ?tempo=auto&amp;quantize=1/16. An empty one is left as it is.</summary>
    public Task SendMidi(MidiFileOptions options)
    {
        var choices = context.Request.Query.Where(choice => !string.IsNullOrWhiteSpace(choice.Value) && !OwnChoices.Contains(choice.Key));
        options = choices.Aggregate(options with { PlayerNames = settings.Names }, (all, one) => all.With(one.Key, $"{one.Value}"));
        var excerpt = take.Midi(Span(Math.Max(0, endSeconds - RecentSeconds)), options);
        Response.Headers["Rtpitch-Summary"] = excerpt.Summary;
        return Response.SendDownload("rtpitch-recent.mid", "audio/midi", excerpt.Midi);
    }

    /// <summary>For the roll: the settled notes after the first ?after= of them, and those that have not settled.</summary>
    public Task SendNotes() => Response.SendJson(json =>
    {
        var (settled, count, unsettled) = take.NotesAfter((long)Number("after", 0));
        json.WriteNumber("count", count);
        WriteNotes(json, "settled", settled);
        WriteNotes(json, "unsettled", unsettled);
    });

    public Task SendAudio()
    {
        if (!context.HasSecret())
        {
            return Response.Refuse(
                StatusCodes.Status403Forbidden, "The audio is private: open the address that rtpitch printed after “To listen back too”.");
        }

        var (audio, asked) = (take.Audio, Span(0));
        return audio?.Span is { } kept && asked.FromSeconds < kept.ToSeconds && asked.ToSeconds > kept.FromSeconds
            ? Response.SendWav("rtpitch-audio.wav", audio.RateHz, Within(asked, kept), audio.Read)
            : Response.Refuse(StatusCodes.Status404NotFound, "No audio is kept of that time.");
    }

    /// <summary>The notes on a synth: all, or those of one ?stream=.</summary>
    public Task SendSoundedNotes()
    {
        var (span, stream, (settled, _, unsettled)) = (Within(Span(0), new(0, endSeconds)), Number("stream", 0), take.NotesAfter(0));
        var notes = settled.Concat(unsettled)
            .Where(note => span.Touches(note) && !note.IsMistake && (stream == 0 || note.Stream == stream));
        return span.Seconds <= MaxSoundedSeconds
            ? Response.SendWav("rtpitch-notes.wav", NoteSound.RateHz, span, new NoteSound([.. notes]).Read)
            : throw new FormatException($"the synth plays {MaxSoundedSeconds / 60} minutes at most");
    }

    private static TimeRange Within(TimeRange span, TimeRange bounds) => new(
        Math.Clamp(span.FromSeconds, bounds.FromSeconds, bounds.ToSeconds),
        Math.Clamp(span.ToSeconds, bounds.FromSeconds, bounds.ToSeconds));

    private static void WriteNotes(Utf8JsonWriter json, string name, List<HeardNote> notes)
    {
        json.WriteStartArray(name);
        foreach (var note in notes.Where(note => !note.IsMistake))
        {
            json.WriteStartArray();
            json.WriteRoundedValue(note.OnsetSeconds, 3);
            json.WriteRoundedValue(note.EndSeconds, 3);
            json.WriteRoundedValue(note.Pitch, 2);
            json.WriteNumberValue(note.Stream);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    private TimeRange Span(double usualFromSeconds) =>
        new TimeRange(Number("from", usualFromSeconds), Number("to", double.PositiveInfinity)) is { Seconds: > 0 } span
            ? span
            : throw new FormatException("a span must end after it begins");

    private double Number(string name, double usual) => $"{context.Request.Query[name]}" is not [_, ..] text ? usual
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number is >= 0 and < 1e12 ? number
        : throw new FormatException($"{name} must be a number from 0 up, not {Spelling.Quote(text)}");
}
