using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Streams;

internal enum NotePhase
{
    Sounding,

    /// <summary>Off, and waiting for the tracker's final estimates.</summary>
    Closing,

    /// <summary>Only its stream and instrument may still change.</summary>
    Finished,
}

/// <summary>A note in the window: a must-link group of Duan, Han and Pardo 2014, since its frames always move together.</summary>
internal sealed class StreamNote
{
    private const double ShortestSeconds = 0.02;

    private readonly float[] powerAlone = new float[NoteModel.RecentPartials];

    /// <summary>The second note of a unison has an onset of its own.</summary>
    private bool isSecond;

    public long Id { get; private set; }

    /// <summary>The tracker's latest event for it. Two notes in unison follow the same tracked note.</summary>
    public NoteEvent Report { get; private set; }

    public NotePhase Phase { get; private set; }

    public int SentStream { get; private set; }

    /// <summary>Who plays it, as now believed.</summary>
    public Player Player { get; set; } = null!;

    public double OnsetSeconds { get; set; }

    /// <summary>The offset; while it sounds, a forecast.</summary>
    public double EndSeconds { get; set; }

    /// <summary>The mean so far.</summary>
    public float Pitch { get; set; }

    /// <summary>Its part of the spectrum, while it sounds.</summary>
    public NoteModel? Model { get; set; }

    /// <summary>What it says about its player.</summary>
    public Tally Evidence { get; } = new();

    /// <summary>What it said at its note-on.</summary>
    public Tally AtOnset { get; } = new();

    /// <summary>For each player, by how much <see cref="PlayerChooser"/> preferred another at the note-on.</summary>
    public float[] DoubtsNats { get; } = new float[EngineOptions.MaxStreams];

    /// <summary>The age at which it is next described.</summary>
    public int DueHops { get; set; }

    /// <summary>Scratch for <see cref="SwapSets"/>.</summary>
    public bool IsInSwapSet { get; set; }

    /// <summary>The other note of a unison, until either is finished.</summary>
    public StreamNote? Partner { get; private set; }

    /// <summary>Whether <see cref="Unisons"/> has asked where its player went next.</summary>
    public bool IsFollowedUp { get; set; }

    /// <summary>Its first partials, when last they were one player's.</summary>
    public ReadOnlySpan<float> PowerAlone => powerAlone;

    public void Begin(long id, in NoteEvent on)
    {
        (Id, Report, Phase, Model, Partner, IsFollowedUp, isSecond) = (id, on, NotePhase.Sounding, null, null, false, false);
        (OnsetSeconds, EndSeconds, Pitch) = (on.TimeSeconds, on.SentSeconds, on.Pitch);
        Evidence.Clear();
        Array.Clear(DoubtsNats);
    }

    /// <summary>Fixes the stream of its note-on.</summary>
    public void GiveTo(Player player)
    {
        (Player, SentStream) = (player, player.Stream);
        player.Total.Add(Evidence);
        AtOnset.CopyFrom(Evidence);
    }

    public void KeepPower(NoteModel model)
    {
        if (Partner is null)
        {
            model.RecentPower.CopyTo(powerAlone);
        }
    }

    public void JoinUnison(in Unison unison)
    {
        var shared = unison.Shared;
        (Partner, shared.Partner, isSecond, EndSeconds, DueHops) = (shared, this, true, shared.EndSeconds, int.MaxValue);
        unison.HoldingAlone?.powerAlone.CopyTo(shared.powerAlone, 0);
        unison.JoiningAlone?.powerAlone.CopyTo(powerAlone, 0);
        Evidence.SetPitch(Pitch, shared.Evidence.Precisions[Tally.PitchDimension]);
        GiveTo(unison.Joining);

        // The shared note may have gone out as the joining player's and been revised since, which leaves its new player's channel free.
        SentStream = SentStream == shared.SentStream ? shared.Player.Stream : SentStream;
    }

    /// <summary>Ends this half of a unison, hands the model to the other, and returns the note-off.</summary>
    public NoteEvent LeaveUnison(double seconds, in HopClock clock)
    {
        (Partner!.Model, Partner.Partner) = (Model ?? Partner.Model, null);
        (Phase, EndSeconds, Model, Partner) = (NotePhase.Finished, seconds, null, null);
        return Report with { Kind = NoteEventKind.Off, TimeSeconds = seconds, SentSeconds = clock.HeardSeconds };
    }

    public void Follow(in NoteEvent report)
    {
        Report = report;
        if (report.Kind == NoteEventKind.Off)
        {
            (Phase, EndSeconds) = (NotePhase.Closing, report.TimeSeconds);
        }
        else if (report.Kind == NoteEventKind.Settled)
        {
            (Phase, EndSeconds, Partner) = (NotePhase.Finished, report.EndSeconds, null);
            OnsetSeconds = isSecond ? OnsetSeconds : report.TimeSeconds;
        }
    }

    public NoteEvent ReportSettled(string? instrument, in HopClock clock) => Report with
    {
        Kind = NoteEventKind.Settled,
        NoteId = Id,
        Stream = Player.Stream,
        Instrument = instrument,
        SentSeconds = clock.HeardSeconds,
        TimeSeconds = OnsetSeconds,
        EndSeconds = Math.Max(EndSeconds, OnsetSeconds + ShortestSeconds),
    };
}
