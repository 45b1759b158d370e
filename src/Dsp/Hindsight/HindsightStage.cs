using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Streams;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Hindsight;

/// <summary>
/// Judges each onset again half a second later. Every event passes unchanged but Settled, which waits for the verdict and carries it.
/// An onset that is borne out, and that no note was sent for, is reported as Unsent.
/// </summary>
internal sealed class HindsightStage
{
    /// <summary>When this many notes wait, the oldest that is settled goes on without its verdict.</summary>
    public const int MostWaitingNotes = NoteWindow.Capacity + 64;

    public const int MostUnsentPerHop = 6;

    /// <summary>The most events that a flush adds to those that come in.</summary>
    public const int MostEventsHeldBack = MostWaitingNotes + WaitHops * MostUnsentPerHop;

    private const int WaitHops = 68;

    /// <summary>At a flush, a younger onset has too few of its votes to be judged.</summary>
    private const int LeastWaitHops = 24;

    /// <summary>A peak this near to a sent note's onset and pitch is that note.</summary>
    private const int SameOnsetHops = 6;
    private const float SameSemitones = 0.75f;

    private readonly BeliefHistory history = new();

    /// <summary>Those in use come first, oldest first.</summary>
    private readonly SentNote[] notes = [.. Enumerable.Range(0, MostWaitingNotes).Select(_ => new SentNote())];

    /// <summary>For each key, the onset and the pitch of the latest note that was judged.</summary>
    private readonly (long Hop, float Pitch)[] judged = new (long, float)[Grid.Keys];
    private EngineOptions options;
    private HindsightRules? rules;
    private int count;
    private long judgedHop;

    public HindsightStage()
    {
        // A clean note takes no path for unsent ones, so those are compiled here, before audio runs.
        Configure(new());
        var candidate = CandidateAt(0);
        _ = (OnsetSearch.IsPeak(history, judgedHop, 0), WasSent(candidate), Unsent(candidate, default, default));
    }

    public OnsetJudge Judge { get; } = new();

    private Span<SentNote> Waiting => notes.AsSpan(0, count);

    private bool IsOneLine => options.Voices == 1 || (options.Voices == 0 && options.Polyphony == 1);

    /// <summary>Forgets the past. No note may be open: flush first.</summary>
    public void Configure(in EngineOptions newOptions)
    {
        history.Reset();
        Array.Clear(judged);
        (count, judgedHop) = (0, history.Now);
        Adjust(newOptions);
    }

    public void Adjust(in EngineOptions newOptions) => (options, rules) = (newOptions, HindsightRules.For(newOptions));

    /// <summary>Takes one hop's beliefs and events.</summary>
    public void Review(ReadOnlySpan<NoteEvent> sent, KeyBeliefs beliefs, Spectrum spectrum, in HopClock clock, EventBuffer output)
    {
        if (rules is not null)
        {
            history.Record(beliefs, spectrum, clock);
        }

        Pass(sent, clock, output);
        JudgeUntil(history.Now - WaitHops, clock, output);
        Release(clock, output);
    }

    /// <summary>Takes the last events, and lets every note go.</summary>
    public void Flush(ReadOnlySpan<NoteEvent> sent, in HopClock clock, EventBuffer output)
    {
        Pass(sent, clock, output);
        JudgeUntil(history.Now - LeastWaitHops, clock, output);
        judgedHop = history.Now;
        while (count > 0)
        {
            Release(0, clock, output);
        }
    }

    private void Pass(ReadOnlySpan<NoteEvent> sent, in HopClock clock, EventBuffer output)
    {
        foreach (ref readonly var report in sent)
        {
            if (report.Kind == NoteEventKind.On)
            {
                Begin(report, clock, output);
            }
            else if (Find(report.NoteId) is { } note)
            {
                note.Follow(report);
            }
            else
            {
                // No note-on was sent for it.
                continue;
            }

            if (report.Kind == NoteEventKind.Pitch && rules is not null)
            {
                history.MarkSent(OnsetSearch.KeyIndexOf(report.Pitch));
            }

            if (report.Kind != NoteEventKind.Settled)
            {
                output.Add(report);
            }
        }
    }

    private void Begin(in NoteEvent on, in HopClock clock, EventBuffer output)
    {
        for (int i = 0; count == MostWaitingNotes; i++)
        {
            if (notes[i].Settled is not null)
            {
                Release(i, clock, output);
            }
        }

        long onsetHop = history.Now - (long)((clock.NowSeconds - on.TimeSeconds) / PitchEngine.HopSeconds);
        notes[count++].Begin(on, onsetHop, isToBeJudged: rules is not null && onsetHop > judgedHop);
    }

    private SentNote? Find(long noteId)
    {
        int at = count - 1;
        while (at >= 0 && notes[at].On.NoteId != noteId)
        {
            at--;
        }

        return at >= 0 ? notes[at] : null;
    }

    private void JudgeUntil(long lastHop, in HopClock clock, EventBuffer output)
    {
        while (judgedHop < lastHop && rules is { } inForce)
        {
            judgedHop++;
            foreach (var note in Waiting)
            {
                if (note.AwaitsVerdict && note.OnsetHop <= judgedHop)
                {
                    var candidate = OnsetSearch.Near(history, judgedHop, note.Pitch, note.On, note.LengthSeconds);
                    note.Close(Weigh(candidate, inForce));
                    judged[candidate.KeyIndex] = (judgedHop, note.Pitch);
                }
            }

            AddUnsent(inForce, clock, output);
        }
    }

    private void AddUnsent(in HindsightRules inForce, in HopClock clock, EventBuffer output)
    {
        int lastKey = options.HighestKey - Grid.LowestKey, tried = 0;
        var votes = history[Trace.Onset, judgedHop];
        for (int key = options.LowestKey - Grid.LowestKey; key <= lastKey && tried < MostUnsentPerHop; key++)
        {
            if (votes[key] >= OnsetSearch.LeastVotesAtAPeak && OnsetSearch.IsPeak(history, judgedHop, key)
                && CandidateAt(key) is var candidate && !WasSent(candidate))
            {
                tried++;
                if (Weigh(candidate, inForce) is { IsNote: true } verdict)
                {
                    output.Add(Unsent(candidate, verdict, clock));
                }
            }
        }
    }

    private Candidate CandidateAt(int key) => OnsetSearch.Near(history, judgedHop, OnsetSearch.PitchAfter(history, judgedHop, key));

    private Verdict Weigh(in Candidate candidate, in HindsightRules inForce) =>
        inForce.Decide(history, candidate, Judge.LogOdds(history, candidate, options));

    private bool WasSent(in Candidate candidate)
    {
        var (key, pitch, wasSent) = (candidate.KeyIndex, candidate.Pitch, false);
        foreach (var (hop, sentPitch) in judged.AsSpan(Math.Max(0, key - 1)..Math.Min(Grid.Keys, key + 2)))
        {
            wasSent |= judgedHop - hop <= SameOnsetHops && Math.Abs(sentPitch - pitch) < SameSemitones;
        }

        foreach (var note in Waiting)
        {
            wasSent |= Math.Abs(note.OnsetHop - judgedHop) <= SameOnsetHops && Math.Abs(note.Pitch - pitch) < SameSemitones;
        }

        return wasSent;
    }

    private NoteEvent Unsent(in Candidate candidate, in Verdict verdict, in HopClock clock)
    {
        int lengthHops = OnsetSearch.LengthHops(history, candidate);
        return new()
        {
            Kind = NoteEventKind.Unsent,
            Key = Grid.LowestKey + candidate.KeyIndex,
            Velocity = verdict.Velocity,
            SettledVelocity = verdict.Velocity,
            Stream = IsOneLine ? 1 : 0,
            IsAlone = IsOneLine,
            Sound = options.Sound,
            SentSeconds = clock.HeardSeconds,
            TimeSeconds = verdict.OnsetSeconds,
            EndSeconds = Math.Min(clock.HeardSeconds, verdict.OnsetSeconds + lengthHops * PitchEngine.HopSeconds),
            Pitch = candidate.Pitch,
            FrequencyHz = (float)Grid.Hz(candidate.Pitch, clock.TuningHz),
            LevelDb = verdict.LoudnessDb,
        };
    }

    private void Release(in HopClock clock, EventBuffer output)
    {
        for (int i = 0; i < count; i++)
        {
            if (notes[i] is { AwaitsVerdict: false, Settled: not null })
            {
                Release(i--, clock, output);
            }
        }
    }

    private void Release(int index, in HopClock clock, EventBuffer output)
    {
        var note = notes[index];
        output.Add(note.Revised() with { SentSeconds = clock.HeardSeconds, IsAlone = IsOneLine, Sound = options.Sound });
        notes.AsSpan(index + 1, --count - index).CopyTo(notes.AsSpan(index));
        notes[count] = note;
    }
}
