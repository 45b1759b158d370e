using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Monitor.Rehearsal;

namespace RealtimePitch.Monitor.Music;

/// <summary>Keeps what the page shows of the present. The link's thread and the server's share it under one lock.</summary>
internal sealed class Listener
{
    /// <summary>Of the changes between two frames; later ones are not drawn.</summary>
    private const int MaxChanges = 4096;

    private readonly Lock guard = new();
    private readonly NoteLedger ledger;
    private readonly Players players = new();
    private readonly EnsembleTuning tuning = new();
    private readonly List<NoteRecord> endedNotes = [];
    private readonly List<(long NoteId, double Seconds, float Pitch)> points = [];

    public Listener() => ledger = new(note =>
    {
        if (note.WasSent)
        {
            players.Settle(note);
        }
    });

    public void Consume(ReadOnlySpan<NoteEvent> events)
    {
        lock (guard)
        {
            foreach (ref readonly var report in events)
            {
                if (ledger.Add(report) is { } note)
                {
                    Hear(report, note);
                }
            }
        }
    }

    public void Finish()
    {
        lock (guard)
        {
            ledger.SettleAll();
        }
    }

    public void RestartAverages()
    {
        lock (guard)
        {
            players.RestartAverages();
            tuning.RestartDrift();
        }
    }

    /// <summary>An average is against one reference, and of one player.</summary>
    public void Follow(in EngineOptions before, in EngineOptions now, double seconds)
    {
        lock (guard)
        {
            if (!LineUpPart.HaveSamePlayers(before, now))
            {
                players.Reseat(seconds);
            }
            else if (before.TuningHz != now.TuningHz)
            {
                players.RestartAverages();
            }
        }
    }

    /// <summary>Writes the music's part of a frame, and forgets the changes that it held.</summary>
    public void WriteFrame(Utf8JsonWriter json, double referenceHz, in SettingValues settings, double seconds)
    {
        lock (guard)
        {
            WriteNotes(json);
            WritePoints(json);
            players.Write(json, settings, seconds);
            tuning.Write(json, referenceHz);
        }
    }

    private static void WriteNote(Utf8JsonWriter json, in NoteEvent note)
    {
        json.WriteStartObject();
        json.WriteNumber("id", note.NoteId);
        json.WriteNumber("key", note.Kind == NoteEventKind.Settled ? Math.Clamp((int)MathF.Round(note.OutputPitch), 0, 127) : note.Key);
        json.WriteNumber("stream", note.Stream);
        json.WriteRounded("onset", note.TimeSeconds, 3);
        json.WriteRounded("offset", note.EndSeconds, 3);
        json.WriteEndObject();
    }

    private void Hear(in NoteEvent report, NoteRecord note)
    {
        if (players.Hear(report))
        {
            tuning.Add(report.FrequencyHz, report.TimeSeconds);
        }

        if (report.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch && points.Count < MaxChanges)
        {
            points.Add((report.NoteId, report.TimeSeconds, report.Pitch));
        }
        else if (report.Kind is NoteEventKind.Off or NoteEventKind.Settled && endedNotes.Count < MaxChanges)
        {
            endedNotes.Add(note);
        }
    }

    private void WriteNotes(Utf8JsonWriter json)
    {
        json.WriteStartArray("notes");
        foreach (var note in endedNotes)
        {
            WriteNote(json, note.Estimate);
        }

        foreach (var note in ledger.Unsettled)
        {
            if (double.IsInfinity(note.OffSentSeconds))
            {
                WriteNote(json, note.Estimate);
            }
        }

        json.WriteEndArray();
        endedNotes.Clear();
    }

    private void WritePoints(Utf8JsonWriter json)
    {
        json.WriteStartArray("points");
        foreach (var (noteId, seconds, pitch) in points)
        {
            json.WriteStartArray();
            json.WriteNumberValue(noteId);
            json.WriteRoundedValue(seconds, 3);
            json.WriteRoundedValue(pitch, 2);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        points.Clear();
    }
}
