using RealtimePitch.Dsp.Blind;
using RealtimePitch.Dsp.Controls;
using RealtimePitch.Dsp.Instruments;

namespace RealtimePitch.Dsp.Streams;

/// <summary>The players, as the settings give them: a line-up, a number of voices, or a group for each instrument heard.</summary>
internal sealed class Ensemble(NoteWindow window, TimbreModel model)
{
    private const int MostGroups = 6;

    /// <summary>A player is remembered by about this many notes, however long ago they were.</summary>
    private const float MemoryNotes = 120;

    /// <summary>What the assumption about a player's usual pitch is worth.</summary>
    private const float PriorNotes = 0.5f;

    /// <summary>The votes that it takes to name a player while the notes still sound, and then to change the name.</summary>
    private const float NamingWeight = 1.5f;
    private const float RenamingNats = 2;

    /// <summary>The longer a name has stood, the more it takes.</summary>
    private const float RenamingNatsPerNote = 0.1f;
    private const float ReseatingNats = 3;
    private const float ReseatingSemitones = 2;
    private const float SeatingNotes = 5;

    private readonly Player[] players = [.. Enumerable.Range(1, EngineOptions.MaxStreams).Select(stream => new Player(stream))];
    private readonly Tally spare = new();
    private EngineOptions configured = new();
    private int count;
    private bool isLineUp;

    public Candidates Candidates { get; } = new();

    public ReadOnlySpan<Player> Players => players.AsSpan(0, count);

    /// <summary>Whether streams open and close with the instruments that are heard.</summary>
    public bool GroupsByInstrument { get; private set; }

    /// <summary>False where there is one stream and one name for it, or the detector gives the streams.</summary>
    public bool HasChoices { get; private set; }

    /// <summary>Whether there are several players, none a talker, of one note each.</summary>
    public bool PlaysInParts { get; private set; }

    public static void Move(StreamNote note, Player player)
    {
        note.Player.Total.Add(note.Evidence, -1);
        note.Player = player;
        player.Total.Add(note.Evidence);
    }

    /// <summary>Keeps what a note that leaves the window has shown.</summary>
    public static void Remember(StreamNote note)
    {
        note.Player.Past.Scale(1 - 1 / MemoryNotes);
        note.Player.Past.Add(note.Evidence);
    }

    /// <summary>Forgets the players, unless only the latency is new: they are then the same people, and keep their streams.</summary>
    public void Configure(in EngineOptions options)
    {
        bool areSame = count > 0 && options.Latency != configured.Latency
            && Listening.CanGoOn(configured with { Latency = options.Latency }, options);
        configured = options;
        if (!areSame)
        {
            Seat(options);
        }

        Recount();
    }

    /// <summary>Sums the tallies afresh, so that rounding cannot build up, and pools each stream's votes into its name.</summary>
    public void Recount()
    {
        foreach (var player in Players)
        {
            player.Total.CopyFrom(player.Prior);
            player.Total.Add(player.Past);
        }

        foreach (var note in window.All)
        {
            note.Player.Total.Add(note.Evidence);
        }

        foreach (var player in isLineUp ? [] : Players)
        {
            int best = Candidates.Best(player.Total);
            float neededNats = RenamingNats + RenamingNatsPerNote * player.Total.Weight;
            bool isBetter = player.Named == Player.Unknown || player.Total.Votes[best] > player.Total.Votes[player.Named] + neededNats;
            player.Named = isBetter && player.Total.Weight >= NamingWeight ? best : player.Named;
        }
    }

    /// <summary>The name for a settled note, where even thin evidence is better than none.</summary>
    public string? SettledName(Player player) =>
        Candidates.Name(isLineUp || player.Total.Weight < 0.01f ? player.Named : Candidates.Best(player.Total));

    /// <summary>Exchanges two whole streams that have each other's place.</summary>
    public void Reseat()
    {
        for (int i = 0; !GroupsByInstrument && i < count; i++)
        {
            for (int j = i + 1; j < count; j++)
            {
                var (a, b) = (players[i], players[j]);
                if (a.PlaysChords == b.PlaysChords && AreMisplaced(a, b))
                {
                    Exchange(a, b);
                    return;
                }
            }
        }
    }

    private void Seat(in EngineOptions options)
    {
        Candidates.Configure(options);
        int named = options.Instruments.Count;
        bool isBlind = options.Detector == DetectorKind.Blind;
        isLineUp = !isBlind && named > 0 && (options.Voices == 0 || options.Voices == named);
        GroupsByInstrument = !isBlind && named == 0
            && options is { Voices: 0, Polyphony: > 1, Sound: SoundKind.General or SoundKind.Sustained };
        count = isBlind ? BlindDetector.VoicesFor(options)
            : isLineUp ? named : GroupsByInstrument ? MostGroups : Math.Max(1, options.Voices);
        HasChoices = !isBlind && (count > 1 || Candidates.Count > 1);
        PlaysInParts = HasChoices && count > 1 && options.Sound != SoundKind.Speech;
        for (int i = 0; i < count; i++)
        {
            var (player, instrument) = (players[i], isLineUp ? Candidates[i] : null);
            player.IsPresent = i == 0 || !GroupsByInstrument;
            player.PlaysChords = options.Voices == 0 && instrument?.Sound is not (SoundKind.Sustained or SoundKind.Voice);
            player.SeldomPlaysChords = false;
            PlaysInParts &= !player.PlaysChords;
            player.Expected = isLineUp ? i : Player.Unknown;
            player.Named = isLineUp ? i : Candidates.Count == 1 ? 0 : Player.Unknown;
            player.Prior.Clear();
            player.Past.Clear();
            model.CentroidPrecision.CopyTo(player.Prior.Precisions);
            player.Prior.SetPitch(UsualPitch(i, instrument, options), PriorNotes / MathF.Pow(NoteDescriber.PitchDeviationSemitones, 2));
        }
    }

    /// <summary>Voices run from high to low. In a line-up that order only breaks the tie between like instruments.</summary>
    private float UsualPitch(int index, InstrumentInfo? instrument, in EngineOptions options)
    {
        float height = count == 1 || GroupsByInstrument ? 0 : (count - 1 - 2f * index) / count;
        return instrument?.Profile is { } profile ? profile.MeanKey
            : instrument is not null ? float.Lerp(instrument.LowestKey, instrument.HighestKey, 0.4f) + 2 * height
            : options.Sound == SoundKind.Speech ? 51 + 10 * height : 62 + 12 * height;
    }

    /// <summary>
    /// A line-up's streams follow their instruments. Players who are alike are put in the order of pitch, but only in their first notes,
    /// since parts may cross later on. A choir's parts sound alike, and follow their ranges.
    /// </summary>
    private bool AreMisplaced(Player earlier, Player later)
    {
        var (first, second) = (earlier.Total, later.Total);
        if (isLineUp && (Candidates[earlier.Expected], Candidates[later.Expected]) is ({ IsPart: true } a, { IsPart: true } b) && a != b)
        {
            return Math.Min(first.Weight, second.Weight) >= 1
                && Math.Sign(a.LowestKey - b.LowestKey) * (second.MeanPitch - first.MeanPitch) > ReseatingSemitones;
        }

        if (isLineUp && Candidates.Name(earlier.Expected) != Candidates.Name(later.Expected))
        {
            return earlier.Suits(second) + later.Suits(first) > earlier.Suits(first) + later.Suits(second) + ReseatingNats;
        }

        return Math.Max(first.Weight, second.Weight) < SeatingNotes && Math.Min(first.Weight, second.Weight) >= 1
            && second.MeanPitch > first.MeanPitch + ReseatingSemitones;
    }

    private void Exchange(Player a, Player b)
    {
        (a.Named, b.Named) = isLineUp ? (a.Named, b.Named) : (b.Named, a.Named);
        spare.CopyFrom(a.Past);
        a.Past.CopyFrom(b.Past);
        b.Past.CopyFrom(spare);
        foreach (var note in window.All)
        {
            note.Player = note.Player == a ? b : note.Player == b ? a : note.Player;
            var doubts = note.DoubtsNats;
            (doubts[a.Stream - 1], doubts[b.Stream - 1]) = (doubts[b.Stream - 1], doubts[a.Stream - 1]);
        }

        Recount();
    }
}
