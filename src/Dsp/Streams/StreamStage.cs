using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Streams;

/// <summary>
/// Says who plays each of the tracker's notes. A note gets its stream at its note-on and keeps it while it sounds; it then stays in a
/// window, where later notes may move it, and its Settled event waits until it leaves.
/// </summary>
internal sealed class StreamStage
{
    public const int MostEventsPerHop = 2 * NoteTracker.MostEventsPerHop;
    public const int MostEventsPerFlush = MostEventsPerHop + NoteWindow.Capacity;

    private const double WindowSeconds = 25;
    private const int RecountHops = 8;
    private const int ReviewHops = 4 * RecountHops;

    /// <summary>A sounding note is described again at this age, then at twice the age, and so on.</summary>
    private const int FirstDescriptionHops = AttackModel.AgeHops + 4;
    private const int LastDescriptionHops = 300;
    private const int TrialsAtFlush = 48;

    /// <summary>A sounding note is expected to last this much longer, and to be no shorter than the second in all.</summary>
    private const float ForecastSeconds = 0.1f;
    private const float UsualLeastSeconds = 0.25f;

    private readonly NoteWindow window = new();
    private readonly NoteMixture mixture = new();
    private readonly Ensemble ensemble;
    private readonly SwapSets swaps;
    private readonly InstrumentGroups groups;
    private readonly NoteDescriber describer;
    private int transpose;
    private int hops;
    private long lastId;

    public StreamStage()
    {
        ensemble = new(window, TimbreModel.BuiltIn);
        (swaps, groups, describer) = (new(window, ensemble), new(window, ensemble), new(TimbreModel.BuiltIn, ensemble.Candidates));
    }

    /// <summary>Forgets the players. No note may be open: flush first.</summary>
    public void Configure(in EngineOptions options)
    {
        (transpose, hops) = (options.Transpose, 0);
        window.Clear();
        mixture.Reset();
        swaps.Reset();
        ensemble.Configure(options);
    }

    public void RestartIds() => lastId = 0;

    public void Assign(ReadOnlySpan<NoteEvent> tracked, Spectrum spectrum, KeyBeliefs beliefs, in HopClock clock, EventBuffer output)
    {
        mixture.Advance(spectrum);
        FollowSoundingNotes(beliefs, clock);
        foreach (ref readonly var report in tracked)
        {
            if (report.Kind == NoteEventKind.On)
            {
                Begin(report, spectrum, clock, output);
            }
            else
            {
                Forward(report, output);
            }
        }

        Revise();
        SettleOldest(ensemble.HasChoices ? clock.NowSeconds - WindowSeconds : double.MaxValue, clock, output);
    }

    /// <summary>Takes the tracker's last events and settles every note. The players are remembered.</summary>
    public void Flush(ReadOnlySpan<NoteEvent> tracked, in HopClock clock, EventBuffer output)
    {
        foreach (ref readonly var report in tracked)
        {
            Forward(report, output);
        }

        for (int trial = 0; trial < TrialsAtFlush; trial++)
        {
            swaps.Revise();
        }

        while (window.Count > 0)
        {
            Settle(0, clock, output);
        }
    }

    private void FollowSoundingNotes(KeyBeliefs beliefs, in HopClock clock)
    {
        bool hasDescribed = false;
        foreach (var note in window.All)
        {
            if (note.Phase != NotePhase.Sounding)
            {
                continue;
            }

            // A note that the detector begins to doubt is about to end, which frees its player for the next.
            int key = Math.Clamp((int)MathF.Round(note.Report.Pitch - transpose) - Grid.LowestKey, 0, Grid.Keys - 1);
            note.EndSeconds = Math.Max(note.OnsetSeconds + UsualLeastSeconds, clock.NowSeconds + ForecastSeconds * beliefs.Sounding[key]);
            if (!hasDescribed && note.Model is { } model && model.AgeHops >= note.DueHops)
            {
                (hasDescribed, note.DueHops) = (true, model.AgeHops < LastDescriptionHops ? 2 * model.AgeHops : int.MaxValue);
                Describe(note, model);
            }
        }
    }

    private void Begin(in NoteEvent on, Spectrum spectrum, in HopClock clock, EventBuffer output)
    {
        if (window.Count == NoteWindow.Capacity)
        {
            SettleOldest(double.MaxValue, clock, output);
        }

        var note = window.Add();
        note.Begin(++lastId, on, transpose);
        (note.EndSeconds, note.DueHops) = (clock.NowSeconds + UsualLeastSeconds, FirstDescriptionHops);
        if (ensemble.HasChoices)
        {
            note.Model = mixture.Begin(note.Pitch, (int)((clock.NowSeconds - on.TimeSeconds) / Grid.HopSeconds), spectrum);
            describer.Describe(note, note.Model);
        }

        note.Player = swaps.Choose(note);
        note.Player.Total.Add(note.Evidence);
        note.SentStream = note.Player.Stream;
        Send(note, on, output);
    }

    private void Forward(in NoteEvent report, EventBuffer output)
    {
        int at = window.Count - 1;
        while (window.All[at].Report.NoteId != report.NoteId)
        {
            at--;
        }

        var note = window.All[at];
        note.Follow(report);
        note.Model?.Steer(report.Pitch - transpose);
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

    private void Describe(StreamNote note, NoteModel model)
    {
        note.Player.Total.Add(note.Evidence, -1);
        note.Pitch = model.Sums.MeanPitch;
        describer.Describe(note, model);
        note.Player.Total.Add(note.Evidence);
    }

    private void Revise()
    {
        hops = (hops + 1) % ReviewHops;
        if (hops % RecountHops != 0)
        {
            swaps.Revise();
            return;
        }

        ensemble.Recount();
        ensemble.Reseat();
        if (hops == 0 && ensemble.GroupsByInstrument)
        {
            groups.Review();
        }
    }

    /// <summary>Settles the oldest finished note, if it ended before the given moment.</summary>
    private void SettleOldest(double beforeSeconds, in HopClock clock, EventBuffer output)
    {
        for (int i = 0; i < window.Count && window.All[i].OnsetSeconds < beforeSeconds; i++)
        {
            if (window.All[i].Phase == NotePhase.Finished && window.All[i].EndSeconds < beforeSeconds)
            {
                Settle(i, clock, output);
                return;
            }
        }
    }

    private void Settle(int index, in HopClock clock, EventBuffer output)
    {
        var note = window.All[index];
        output.Add(note.Report with
        {
            NoteId = note.Id,
            Stream = note.Player.Stream,
            Instrument = ensemble.SettledName(note.Player),
            SentSeconds = clock.HeardSeconds,
        });
        Ensemble.Remember(note);
        window.RemoveAt(index);
    }

    private void Send(StreamNote note, in NoteEvent report, EventBuffer output) => output.Add(report with
    {
        NoteId = note.Id,
        Stream = note.SentStream,
        Instrument = ensemble.Candidates.Name(ensemble.Players[note.SentStream - 1].Named),
    });
}
