using RealtimePitch.Dsp.Instruments;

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
    public long Id { get; private set; }

    /// <summary>The tracker's latest event for it. Two notes in unison follow the same tracked note.</summary>
    public NoteEvent Report { get; private set; }

    public NotePhase Phase { get; private set; }

    public int SentStream { get; set; }

    /// <summary>Who plays it, as now believed.</summary>
    public Player Player { get; set; } = null!;

    public double OnsetSeconds { get; set; }

    /// <summary>The offset; while it sounds, a forecast.</summary>
    public double EndSeconds { get; set; }

    /// <summary>The mean so far, as heard: before transposition.</summary>
    public float Pitch { get; set; }

    /// <summary>Its part of the spectrum, while it sounds.</summary>
    public NoteModel? Model { get; set; }

    /// <summary>What it says about its player.</summary>
    public Tally Evidence { get; } = new();

    /// <summary>The age at which it is next described.</summary>
    public int DueHops { get; set; }

    /// <summary>Scratch for <see cref="SwapSets"/>.</summary>
    public bool IsInSwapSet { get; set; }

    public void Begin(long id, in NoteEvent on, int transpose)
    {
        (Id, Report, Phase, Model) = (id, on, NotePhase.Sounding, null);
        (OnsetSeconds, EndSeconds, Pitch) = (on.TimeSeconds, on.SentSeconds, on.Pitch - transpose);
        Evidence.Clear();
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
            (Phase, OnsetSeconds, EndSeconds) = (NotePhase.Finished, report.TimeSeconds, report.EndSeconds);
        }
    }
}
