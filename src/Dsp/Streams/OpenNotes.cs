using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Streams;

/// <summary>Looks after the window's notes until the tracker is done with them: their models, and every event but Settled.</summary>
internal sealed class OpenNotes(NoteWindow window, Ensemble ensemble, NoteMixture mixture, PlayerChooser chooser, NoteDescriber describer)
{
    /// <summary>A sounding note is described again at this age, then at twice the age, and so on.</summary>
    private const int FirstDescriptionHops = AttackModel.AgeHops + 6;
    private const int LastDescriptionHops = 300;

    /// <summary>A sounding note is expected to last this much longer, and to be no shorter than the second in all.</summary>
    private const float ForecastSeconds = 0.07f;
    private const float UsualLeastSeconds = 0.35f;

    private long lastId;

    public void Configure(in EngineOptions options)
    {
        mixture.Reset();
        describer.Configure(options.Sound);
    }

    public void RestartIds() => lastId = 0;

    /// <summary>Once a hop, before its events.</summary>
    public void Listen(Spectrum spectrum, KeyBeliefs beliefs, in HopClock clock)
    {
        mixture.Advance(spectrum);
        bool hasDescribed = false;
        foreach (var note in window.All)
        {
            if (note.Phase != NotePhase.Sounding)
            {
                continue;
            }

            // A note that the detector begins to doubt is about to end, which frees its player for the next.
            int key = Math.Clamp((int)MathF.Round(note.Report.Pitch) - Grid.LowestKey, 0, Grid.Keys - 1);
            note.EndSeconds = Math.Max(note.OnsetSeconds + UsualLeastSeconds, clock.NowSeconds + ForecastSeconds * beliefs.Sounding[key]);
            if (!hasDescribed && note.Model is { } model && model.AgeHops >= note.DueHops)
            {
                (hasDescribed, note.DueHops) = (true, model.AgeHops < LastDescriptionHops ? 2 * model.AgeHops : int.MaxValue);
                Describe(note, model);
                note.KeepPower(model);
            }
        }
    }

    /// <summary>Sends a note-on, on the stream of the given player or else of the likeliest.</summary>
    public void Begin(in NoteEvent on, Player? player, Spectrum spectrum, KeyBeliefs beliefs, in HopClock clock, EventBuffer output)
    {
        var note = window.Add();
        note.Begin(++lastId, on);
        (note.EndSeconds, note.DueHops) = (clock.NowSeconds + UsualLeastSeconds, FirstDescriptionHops);
        if (ensemble.HasChoices)
        {
            note.Model = mixture.Begin(note.Pitch, (int)((clock.NowSeconds - on.TimeSeconds) / Grid.HopSeconds), spectrum);
            describer.Describe(note, note.Model);
            note.KeepPower(note.Model);
        }

        note.GiveTo(player ?? chooser.Choose(note, beliefs, clock.NowSeconds));
        if (UnisonLeftFor(note) is { } left)
        {
            Send(left, left.LeaveUnison(on.TimeSeconds, clock), output);
        }

        Send(note, on, output);
    }

    /// <summary>Begins a second note inside a sounding one, for the player who has joined it.</summary>
    public void Double(in Unison unison, in HopClock clock, EventBuffer output)
    {
        var report = unison.Shared.Report;
        var on = report with { Kind = NoteEventKind.On, TimeSeconds = Math.Max(unison.Shared.OnsetSeconds, unison.SinceSeconds) };
        var note = window.Add();
        note.Begin(++lastId, on);
        note.JoinUnison(unison);
        Send(note, on, output);
        for (int hops = Math.Min(2 * Unisons.WaitHops, (int)((clock.NowSeconds - on.TimeSeconds) / Grid.HopSeconds)); hops > 0; hops--)
        {
            double thenSeconds = clock.NowSeconds - hops * PitchEngine.HopSeconds;
            Send(note, report with { Kind = NoteEventKind.PastPitch, TimeSeconds = thenSeconds }, output);
        }

        Send(note, report, output);
    }

    /// <summary>A report of no open note is dropped: no note-on was sent for it.</summary>
    public void Forward(in NoteEvent report, EventBuffer output)
    {
        int at = window.Count - 1;
        while (at >= 0 && (window.All[at].Report.NoteId != report.NoteId || window.All[at].Phase == NotePhase.Finished))
        {
            at--;
        }

        if (at < 0)
        {
            return;
        }

        var (note, partner) = (window.All[at], window.All[at].Partner);
        if (partner is not null)
        {
            Forward(partner, report, output);
        }

        Forward(note, report, output);
    }

    private void Forward(StreamNote note, in NoteEvent report, EventBuffer output)
    {
        note.Follow(report);
        note.Model?.Steer(report.Pitch);
        if (report.Kind == NoteEventKind.Off && note.Model is { } model)
        {
            Describe(note, model);
            mixture.End(model);
            note.Model = null;
        }

        if (report.Kind != NoteEventKind.Settled)
        {
            Send(note, report, output);
        }
    }

    /// <summary>The half of a unison that a new note ends: its own player's, or any if there would be more notes than players.</summary>
    private StreamNote? UnisonLeftFor(StreamNote newNote)
    {
        (StreamNote? left, int sounding) = (null, 0);
        foreach (var note in window.All)
        {
            sounding += note.Phase == NotePhase.Sounding ? 1 : 0;
            left = note is { Phase: NotePhase.Sounding, Partner: not null } && left?.Player != newNote.Player ? note : left;
        }

        return left?.Player == newNote.Player || sounding > ensemble.Players.Length ? left : null;
    }

    private void Describe(StreamNote note, NoteModel model)
    {
        note.Player.Total.Add(note.Evidence, -1);
        note.Pitch = model.Sums.MeanPitch;
        describer.Describe(note, model);
        note.Player.Total.Add(note.Evidence);
    }

    private void Send(StreamNote note, in NoteEvent report, EventBuffer output) => output.Add(report with
    {
        NoteId = note.Id,
        Stream = note.SentStream,
        Instrument = ensemble.Candidates.Name(ensemble.Players[note.SentStream - 1].Named),
        TimeSeconds = report.Kind == NoteEventKind.Off ? Math.Max(report.TimeSeconds, note.OnsetSeconds) : report.TimeSeconds,
    });
}
