using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// Turns beliefs about keys into notes. A note is sounding from its On to its Off, then closing for a few hops
/// while hindsight places its offset, then Settled. Every event is on stream 1, and within a hop a note's
/// Off comes before the On that replaces it.
/// </summary>
internal sealed class NoteTracker
{
    public const int MostEventsPerHop = 4 * EngineOptions.MaxNotes + MostOnsetsPerHop * (4 + MostPastPitches);

    /// <summary>Further onsets wait for the next hop.</summary>
    private const int MostOnsetsPerHop = 6;
    private const int MostPastPitches = 25;

    /// <summary>When more notes than this are closing, the oldest is settled early.</summary>
    private const int MostClosing = EngineOptions.MaxNotes;
    private const float ScoopSemitones = 2.4f;
    private const int LongestSlideHops = 32;
    private const double LeastRunSeconds = 0.03;
    private const float SpeechReachSemitones = 1.6f;

    /// <summary>Of two notes that begin together, one that is this much softer, as a drone is, does not take the other's voice.</summary>
    private const float UnderneathDb = 4;

    /// <summary>A line's notes may overlap. It is a line again this long after more sounded.</summary>
    private const int MostInALine = 2;
    private const double LineAfterSeconds = 2;

    private readonly OnsetPicker picker = new();
    private readonly Background background = new();
    private readonly NoteList sounding = new(EngineOptions.MaxNotes);
    private readonly NoteList closing = new(MostClosing);
    private readonly NoteList spare = new(EngineOptions.MaxNotes + MostClosing);
    private readonly bool[] takenKeys = new bool[Grid.Keys];
    private readonly EventBuffer output;
    private EngineOptions options;
    private DecisionRules rules;
    private KeySpeller intonation;
    private Touch touch;
    private HopClock clock;
    private double chordSeconds;
    private long lastId;

    /// <summary>A lone note that was lost in mid-slide. It has no part in any decision, but its Off waits for its goal's On.</summary>
    private TrackedNote? sliding;
    private double lostSeconds;

    public NoteTracker(EventBuffer output)
    {
        this.output = output;
        while (spare.Count < EngineOptions.MaxNotes + MostClosing)
        {
            spare.Add(new TrackedNote());
        }
    }

    /// <summary>No note may be open: flush first.</summary>
    public void Configure(in EngineOptions newOptions, in DecisionRules newRules)
    {
        (options, rules, intonation, touch, chordSeconds) = (newOptions, newRules, default, default, double.MinValue);
        picker.Reset();
        background.Reset();
    }

    public void Adjust(in EngineOptions newOptions, in DecisionRules newRules) => (options, rules) = (newOptions, newRules);

    public void RestartIds() => lastId = 0;

    public void Track(KeyBeliefs beliefs, Spectrum spectrum, in HopClock hopClock)
    {
        clock = hopClock;
        SettleClosingNotes(beliefs);
        if (sliding is not null)
        {
            AwaitTheGoal(sliding, beliefs, spectrum);
        }

        FollowSoundingNotes(beliefs, spectrum);
        background.Update(spectrum, isAnyonePlaying: sounding.Count > 0);
        int begun = 0;
        chordSeconds = sounding.Count > MostInALine ? clock.NowSeconds : chordSeconds;
        bool isLine = sounding.Count < MostInALine && clock.NowSeconds - chordSeconds > LineAfterSeconds;
        var inForce = isLine ? rules with { Needed = rules.Needed.RaisedBy(-rules.LineLogOdds) } : rules;
        foreach (var picked in picker.Pick(beliefs, sounding, inForce, options, clock.NowSeconds))
        {
            int key = intonation.KeyFor(Grid.LowestKey + picked.KeyIndex, beliefs.BendSemitones[picked.KeyIndex]);
            var onset = picked with { Key = Math.Clamp(key, options.LowestKey, options.HighestKey) };
            if (begun < MostOnsetsPerHop && MayBeSent(onset, beliefs.Pitch(onset.KeyIndex), spectrum) && MakeRoom(onset, beliefs, spectrum))
            {
                Begin(onset, beliefs, spectrum);
                begun++;
            }
        }

        foreach (var note in sounding.All)
        {
            intonation.Hear(note.Pitch, note.SentKey);
            output.Add(note.Report(NoteEventKind.Pitch, clock.NowSeconds, clock));
        }

        if (sliding is not null)
        {
            output.Add(sliding.Report(NoteEventKind.Pitch, clock.NowSeconds, clock));
        }
    }

    public void Flush(in HopClock hopClock)
    {
        clock = hopClock;
        EndSlide();
        while (sounding.Count > 0)
        {
            sounding.All[0].EndAt(clock.NowSeconds);
            End(sounding.All[0], clock.NowSeconds);
        }

        while (closing.Count > 0)
        {
            Settle(closing.All[0]);
        }
    }

    private void SettleClosingNotes(KeyBeliefs beliefs)
    {
        for (int i = closing.Count - 1; i >= 0; i--)
        {
            var note = closing.All[i];
            if (!note.LookBack(beliefs, rules.Heard, clock) || ++note.FadingHops >= KeyBeliefs.HindsightHops)
            {
                Settle(note);
            }
        }
    }

    private void FollowSoundingNotes(KeyBeliefs beliefs, Spectrum spectrum)
    {
        Array.Clear(takenKeys);
        foreach (var note in sounding.All)
        {
            takenKeys[note.KeyIndex] = true;
        }

        for (int i = sounding.Count - 1; i >= 0; i--)
        {
            var note = sounding.All[i];
            float reachSemitones = options.Sound == SoundKind.Speech ? SpeechReachSemitones : TrackedNote.SameNoteSemitones;
            note.Follow(beliefs, takenKeys, reachSemitones, rules.FollowsSlides);
            takenKeys[note.KeyIndex] = true;
            note.FadingHops = note.Support < rules.Release ? note.FadingHops + 1 : 0;
            note.Update(beliefs, spectrum, clock);
            note.LookBack(beliefs, rules.Heard, clock);
            bool isLost = note.FadingHops >= rules.ReleaseHops;
            if (isLost && rules.FollowsSlides && sounding.Count == 1 && note.IsInMidSlide(spectrum))
            {
                sounding.Remove(note);
                (sliding, lostSeconds) = (note, clock.NowSeconds);
            }
            else if (isLost || note.HummingHops >= MainsHum.CertainHops)
            {
                End(note, clock.NowSeconds);
            }
        }
    }

    private void AwaitTheGoal(TrackedNote note, KeyBeliefs beliefs, Spectrum spectrum)
    {
        if (++note.FadingHops <= rules.ReleaseHops + KeyBeliefs.HindsightHops)
        {
            note.LookBack(beliefs, rules.Heard, clock);
        }

        if (note.FadingHops >= LongestSlideHops || !note.IsInMidSlide(spectrum))
        {
            EndSlide();
        }
    }

    private void EndSlide()
    {
        if (sliding is { } note)
        {
            sliding = null;
            sounding.Add(note);
            End(note, lostSeconds);
        }
    }

    private bool MayBeSent(in Onset onset, float pitch, Spectrum spectrum) =>
        background.Admits(pitch, spectrum) && !MainsHum.Suspects(onset, pitch, spectrum, clock);

    /// <summary>Ends whichever note the onset replaces. False if the onset is to be no new note, at least for now.</summary>
    private bool MakeRoom(in Onset onset, KeyBeliefs beliefs, Spectrum spectrum)
    {
        var replaced = sounding.At(onset.KeyIndex, beliefs.Pitch(onset.KeyIndex));
        bool isRepeat = replaced is not null;
        if (!isRepeat && sounding.Count < (options.Voices > 0 ? options.Voices : options.Polyphony))
        {
            return true;
        }

        replaced ??= sounding.Weakest();
        bool isOwnOnset = onset.AgeSeconds > replaced.RoomForRepeatSeconds(clock.NowSeconds);
        if (isRepeat ? isOwnOnset : replaced.Support > onset.Probability)
        {
            return false;
        }

        // In a fast run, a note may have begun before the last was sent. A singer's scoop lasts longer than that.
        double sinceSeconds = clock.NowSeconds - onset.AgeSeconds - replaced.OnsetSeconds;
        if (options.Voices == 1 && sinceSeconds < LeastRunSeconds
            && HarmonicReading.Near(beliefs.Pitch(onset.KeyIndex), spectrum, isAlone: true).LevelDb < replaced.LevelDb - UnderneathDb)
        {
            return false;
        }

        bool isScoop = options.Sound == SoundKind.Voice ? isOwnOnset : sinceSeconds < LeastRunSeconds;
        if (options.Voices == 1 && isScoop && Math.Abs(beliefs.Pitch(onset.KeyIndex) - replaced.Pitch) < ScoopSemitones)
        {
            replaced.GlideTo(onset.KeyIndex);
            return false;
        }

        End(replaced, clock.NowSeconds - onset.AgeSeconds);
        return true;
    }

    private void Begin(in Onset onset, KeyBeliefs beliefs, Spectrum spectrum)
    {
        EndSlide();
        var note = spare.All[^1];
        spare.Remove(note);
        sounding.Add(note);
        float forecastDb = touch.Even(beliefs.LoudnessDb[onset.KeyIndex], rules.TouchShare, clock.NowSeconds);
        note.Begin(++lastId, onset, forecastDb, options, beliefs, spectrum, clock);
        output.Add(note.Report(NoteEventKind.On, note.OnsetSeconds, clock));
        for (int hops = Math.Min(MostPastPitches, (int)((clock.NowSeconds - note.OnsetSeconds) / Grid.HopSeconds)); hops > 0; hops--)
        {
            output.Add(note.Report(NoteEventKind.PastPitch, clock.NowSeconds - hops * PitchEngine.HopSeconds, clock));
        }
    }

    private void End(TrackedNote note, double bySeconds)
    {
        if (closing.Count == MostClosing)
        {
            Settle(closing.All[0]);
        }

        sounding.Remove(note);
        closing.Add(note);
        note.EndBy(bySeconds, clock);
        note.FadingHops = 0;
        output.Add(note.ReportOff(clock));
    }

    private void Settle(TrackedNote note)
    {
        closing.Remove(note);
        spare.Add(note);
        output.Add(note.ReportSettled(rules.SpeakingSeconds, clock));
    }
}
