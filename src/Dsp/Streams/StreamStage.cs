using RealtimePitch.Dsp.Blind;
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
    private const int RecountHops = 16;
    private const int ReviewHops = 2 * RecountHops;
    private const int TrialsAtFlush = 24;

    private readonly NoteWindow window = new();
    private readonly Ensemble ensemble;
    private readonly SwapSets swaps;
    private readonly InstrumentGroups groups;
    private readonly Unisons unisons;
    private readonly BlindVoices blind;
    private readonly OpenNotes open;
    private bool hasUnisons;
    private int hops;

    public StreamStage()
    {
        ensemble = new(window, TimbreModel.BuiltIn);
        (swaps, groups, unisons, blind) = (new(window, ensemble), new(window, ensemble), new(window, ensemble), new(window, ensemble));
        var mixture = new NoteMixture();
        Chooser = new(window, ensemble, mixture);
        open = new(window, ensemble, mixture, Chooser, new(TimbreModel.BuiltIn, ensemble.Candidates));
    }

    public PlayerChooser Chooser { get; }

    /// <summary>Forgets the players. No note may be open: flush first.</summary>
    public void Configure(in EngineOptions options)
    {
        window.Clear();
        swaps.Reset();
        ensemble.Configure(options);
        open.Configure(options);
        hops = 0;
        hasUnisons = ensemble.HasChoices && !ensemble.GroupsByInstrument && options.Sound != SoundKind.Speech;
    }

    public void RestartIds() => open.RestartIds();

    /// <summary>Takes one hop's events. Only the blind detector has voices to give.</summary>
    public void Assign(
        ReadOnlySpan<NoteEvent> tracked, Spectrum spectrum, KeyBeliefs beliefs, ReadOnlySpan<VoicePlace> voices, in HopClock clock,
        EventBuffer output)
    {
        open.Listen(spectrum, beliefs, clock);
        foreach (ref readonly var report in tracked)
        {
            if (report.Kind == NoteEventKind.On)
            {
                MakeRoom(clock, output);
                var given = voices.IsEmpty ? null : blind.Choose(voices, report.Pitch);
                open.Begin(report, given, spectrum, beliefs, clock, output);
            }
            else
            {
                open.Forward(report, output);
            }
        }

        var found = hasUnisons ? unisons.Find(clock.NowSeconds) : blind.FindUnison(voices, clock.NowSeconds);
        if (found is { } unison && window.Count < NoteWindow.Capacity)
        {
            open.Double(unison, clock, output);
        }

        if (ensemble.HasChoices)
        {
            Revise();
        }

        bool isCrowded = window.Count > NoteWindow.Capacity - EngineOptions.MaxNotes;
        SettleOldest(ensemble.HasChoices && !isCrowded ? clock.NowSeconds - WindowSeconds : double.MaxValue, clock, output);
    }

    /// <summary>Takes the tracker's last events and settles every note. The players are remembered.</summary>
    public void Flush(ReadOnlySpan<NoteEvent> tracked, in HopClock clock, EventBuffer output)
    {
        foreach (ref readonly var report in tracked)
        {
            open.Forward(report, output);
        }

        for (int trial = 0; ensemble.HasChoices && trial < TrialsAtFlush; trial++)
        {
            swaps.Revise();
        }

        while (window.Count > 0)
        {
            Settle(0, clock, output);
        }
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

    /// <summary>A full window always holds finished notes, since far fewer can be open.</summary>
    private void MakeRoom(in HopClock clock, EventBuffer output)
    {
        if (window.Count == NoteWindow.Capacity)
        {
            SettleOldest(double.MaxValue, clock, output);
        }
    }

    /// <summary>Settles the oldest finished note that ended before the given moment, if there is one.</summary>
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
        output.Add(note.ReportSettled(ensemble.SettledName(note.Player), clock));
        Ensemble.Remember(note);
        window.RemoveAt(index);
    }
}
