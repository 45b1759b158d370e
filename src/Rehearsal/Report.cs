using RealtimePitch.Dsp.Presets;
using RealtimePitch.Rehearsal.Judging;
using RealtimePitch.Rehearsal.Notes;
using RealtimePitch.Shared;

namespace RealtimePitch.Rehearsal;

/// <summary>What a coach is told of some settled notes: who, where and by how much.</summary>
public sealed class Report
{
    /// <summary>A shorter note, or one that wanders further, has no pitch to judge.</summary>
    private const double LeastTunedSeconds = 0.15;
    private const float MostWanderCents = 30;

    private readonly GroupTuning? tuning;

    public Report(IEnumerable<HeardNote> settled, TimeRange span, SettingValues settings)
    {
        (Span, ReferenceHz) = (span, settings.Engine.TuningHz);
        (IsJust, IsFixed) = (SettingTable.Intonation.TextIn(settings) == "just", SettingTable.Against.TextIn(settings) == "fixed");
        HeardNote[] all = Doubts.Weigh([.. settled.OrderBy(note => note.OnsetSeconds).ThenBy(note => note.Stream)]);
        Notes = Array.FindAll(all, note => !note.IsMistake);
        HeardNote[] sure = Array.FindAll(all, note => note.Trust > 0);
        HeardNote[] steady = Array.FindAll(sure, note => note is { Seconds: >= LeastTunedSeconds, WanderCents: <= MostWanderCents });
        tuning = steady.Length > 0 ? new(steady, ReferenceHz) : null;
        var chords = IsJust && tuning is not null ? new JustChords(Notes, tuning) : null;
        TunedNote[] tuned = Array.ConvertAll(steady, note =>
            new TunedNote(note, KeyOf(note), (chords?.CentsOf(note) ?? tuning!.CentsOf(note)) + (IsFixed ? GroupCents(note) : 0)));
        var (entries, releases) = (Togetherness.OfEntries(sure), Togetherness.OfReleases(Notes));
        var (levels, tunedOf) = (Balance.LevelsDb(sure), tuned.ToLookup(each => each.Note.Stream));
        (NoteCount, DoubtfulCount, Unnamed) = (all.Length, all.Length - sure.Length, chords?.Unnamed ?? []);
        Moments = Judging.Moments.Choose(tuned, entries.Shared);
        Players = [.. all.GroupBy(note => note.Stream).Where(own => own.Any(note => !note.IsMistake)).OrderBy(own => own.Key).Select(own =>
            new PlayerReport(Seat.Of(own.Key, settings, InstrumentOf(own)), own.Count(), own.Count(note => note.Trust == 0))
            {
                Cents = (MeanCents(tunedOf[own.Key]), SpreadCents(tunedOf[own.Key])),
                Entries = entries.MedianOf(own.Key),
                Releases = releases.MedianOf(own.Key),
                BalanceDb = levels.GetValueOrDefault(own.Key, double.NaN),
                Keys = ByKey(tunedOf[own.Key]),
            })];
    }

    /// <summary>In the order of their streams.</summary>
    public IReadOnlyList<PlayerReport> Players { get; }

    /// <summary>The notes of the span that are left out because they have not settled yet.</summary>
    public int UnsettledCount { get; init; }

    internal TimeRange Span { get; }

    internal double ReferenceHz { get; }

    internal bool IsJust { get; }

    internal bool IsFixed { get; }

    /// <summary>For the roll: all but the mistakes, in the order of their onsets.</summary>
    internal HeardNote[] Notes { get; }

    internal int NoteCount { get; }

    internal int DoubtfulCount { get; }

    internal double TuningHz => tuning?.Hz ?? double.NaN;

    internal IEnumerable<(double Seconds, double Hz)> Drift => tuning?.Drift ?? [];

    /// <summary>From the beginning to the end.</summary>
    internal double DriftCents => tuning is null ? double.NaN : 1200 * Math.Log2(Drift.Last().Hz / Drift.First().Hz);

    internal IReadOnlyList<Moment> Moments { get; }

    /// <summary>Under just intonation, where no chord could be named and equal temperament stands in.</summary>
    internal IReadOnlyList<TimeRange> Unnamed { get; }

    internal int KeyOf(HeardNote note) => tuning?.KeyOf(note) ?? (int)Math.Round(note.Pitch + 69 - HeardNote.PitchOf(ReferenceHz));

    internal Seat SeatOf(HeardNote note) => Players.First(player => player.Seat.Stream == note.Stream).Seat;

    private static string? InstrumentOf(IEnumerable<HeardNote> notes)
    {
        var tally = new InstrumentTally();
        foreach (var note in notes)
        {
            tally.Add(note.Instrument, note.Seconds);
        }

        return tally.Main;
    }

    private static double MeanCents(IEnumerable<TunedNote> tuned) => tuned.Mean(each => each.Cents, each => each.Note.PitchWeight);

    private static double SpreadCents(IEnumerable<TunedNote> tuned) => tuned.Select(each => each.Cents).Spread();

    private static KeyReport[] ByKey(IEnumerable<TunedNote> tuned) =>
    [
        .. from each in tuned
           group each by each.Key into times
           orderby times.Key
           select new KeyReport(times.Key, times.Count(), times.Sum(each => each.Note.Seconds), MeanCents(times), SpreadCents(times)),
    ];

    /// <summary>How far the group was from the fixed A at that note.</summary>
    private double GroupCents(HeardNote note) => 100 * (69 + tuning!.DriftAt(note) - HeardNote.PitchOf(ReferenceHz));
}
