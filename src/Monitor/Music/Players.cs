using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Monitor.Rehearsal;
using RealtimePitch.Rehearsal;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor.Music;

/// <summary>
/// What each stream's card shows: who plays, what sounds, and how far from the nearest semitone, now and on average.
/// </summary>
internal sealed class Players
{
    /// <summary>A stream that the settings do not call for loses its card after this long a rest.</summary>
    private const double CardSeconds = 30;

    /// <summary>An instrument is guessed only from this much of settled notes, so that the guess does not keep changing.</summary>
    private const double NamingSeconds = 5;

    private readonly Player[] players = [.. Enumerable.Range(0, EngineOptions.MaxStreams + 1).Select(_ => new Player())];
    private readonly Dictionary<long, Needle> unsettled = [];
    private double seatedSeconds;

    /// <summary>Takes an event; true if it is a pitch from the steady part of a note.</summary>
    public bool Hear(in NoteEvent report)
    {
        var player = players[report.Stream];
        if (report.Kind == NoteEventKind.On && report.SentSeconds >= seatedSeconds)
        {
            player.Sounding.Add(unsettled[report.NoteId] = new(report));
        }

        if (report.Kind == NoteEventKind.Settled || !unsettled.TryGetValue(report.NoteId, out var note))
        {
            return false;
        }

        player.LastHeardSeconds = report.SentSeconds;
        if (report.Kind == NoteEventKind.Off)
        {
            player.Sounding.Remove(note);
        }
        else if (report.Kind == NoteEventKind.Pitch && note.Follow(report) is { } deviation)
        {
            player.Intonation += deviation;
            return true;
        }

        return false;
    }

    /// <summary>Hindsight may give a note to another player, and its intonation goes with it.</summary>
    public void Settle(NoteRecord record)
    {
        if (unsettled.Remove(record.On.NoteId, out var note))
        {
            var (sent, settled) = (players[record.On.Stream], players[record.Estimate.Stream]);
            double seconds = record.Estimate.EndSeconds - record.Estimate.TimeSeconds;
            sent.Sounding.Remove(note);
            sent.Intonation -= note.Intonation;
            settled.Intonation += note.Intonation;
            settled.Instruments.Add(record.Estimate.Instrument, seconds);
            settled.SettledSeconds += seconds;
        }
    }

    public void RestartAverages()
    {
        Array.ForEach(players, player => player.Intonation = default);
        foreach (var note in unsettled.Values)
        {
            note.Intonation = default;
        }
    }

    /// <summary>From that time on the streams are other players. Notes from before may still be on their way, and are not theirs.</summary>
    public void Reseat(double seconds)
    {
        seatedSeconds = seconds;
        unsettled.Clear();
        for (int stream = 0; stream < players.Length; stream++)
        {
            players[stream] = new();
        }
    }

    public void Write(Utf8JsonWriter json, in SettingValues settings, double nowSeconds)
    {
        int expected = Math.Max(1, settings.Engine.Voices > 0 ? settings.Engine.Voices : settings.Engine.Instruments.Count);
        json.WriteStartArray("players");
        for (int stream = 1; stream < players.Length; stream++)
        {
            var player = players[stream];
            if (stream <= expected || nowSeconds - player.LastHeardSeconds < CardSeconds)
            {
                var seat = Seat.Of(stream, settings, player.SettledSeconds >= NamingSeconds ? player.Instruments.Main : null);
                json.WriteStartObject();
                json.WriteNumber("stream", stream);
                json.WriteString("name", seat.Name);
                json.WriteString("instrument", seat.Instrument);
                json.WritePropertyName("written");
                LineUpPart.Write(json, seat.Written);
                json.WriteRounded("averageCents", player.Intonation.Mean, 1);
                WriteSounding(json, player);
                json.WriteEndObject();
            }
        }

        json.WriteEndArray();
    }

    private static void WriteSounding(Utf8JsonWriter json, Player player)
    {
        json.WriteStartArray("sounding");
        foreach (var note in player.Sounding)
        {
            json.WriteStartObject();
            json.WriteRounded("pitch", note.Pitch, 3);
            json.WriteRounded("levelDb", note.LevelDb, 1);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private sealed class Player
    {
        public List<Needle> Sounding { get; } = [];

        public InstrumentTally Instruments { get; } = new();

        public double SettledSeconds { get; set; }

        public double LastHeardSeconds { get; set; } = double.NegativeInfinity;

        public Cents Intonation { get; set; }
    }
}
