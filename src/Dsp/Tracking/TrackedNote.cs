using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>One note from its note-on until it is settled. The tracker keeps a pool of these.</summary>
internal sealed class TrackedNote
{
    /// <summary>A neighbouring key whose pitch is this close is the same note, heard between two semitones.</summary>
    public const float SameNoteSemitones = 0.55f;

    /// <summary>Two onsets on one key are at least this far apart.</summary>
    private const double LeastRepeatSeconds = 0.05;

    /// <summary>An onset may seem younger than it is by this share of its age.</summary>
    private const double DatingError = 0.35;

    /// <summary>An onset is dated best while it is this young.</summary>
    private const double DatingSeconds = 0.11;
    private const double ShortestSeconds = 0.02;
    private const float BeliefDeviationSemitones = 0.1f;

    /// <summary>Following the slope any further would turn noise into wobble.</summary>
    private const float LongestLeadSeconds = 0.016f;
    private const float BiasSmoothing = 0.04f;

    /// <summary>A neighbouring key that is less likely than this to have begun can only have been slid to.</summary>
    private const float MostBegunInASlide = 0.2f;
    private const float SlideSemitones = 0.8f;

    /// <summary>A note that is lost this far from its own pitch, while the sound stays within so much, is in mid-slide.</summary>
    private const float MovedSemitones = 0.9f;
    private const float SlideDipDb = 12;
    private const float PeakFallDbPerHop = 20 * Grid.HopSeconds;

    private readonly RunningMedian pitches = new();
    private PitchKalman kalman;
    private NoteEvent sent;
    private double decidedSeconds;
    private double heardUntilSeconds;
    private double endsBySeconds;
    private float levelDb;
    private float loudestDb;
    private float believedPitch;
    private float believedPeakDb;
    private float lastSupportedPitch;
    private float beliefBias;
    private float leadSeconds;
    private bool isAlone;

    /// <summary>The key whose beliefs it follows. It moves in a glide, while the key that was sent stays.</summary>
    public int KeyIndex { get; private set; }

    public int SentKey => sent.Key;

    public double OnsetSeconds { get; private set; }

    /// <summary>The probability that it sounds now.</summary>
    public float Support { get; private set; }

    /// <summary>Hops in a row with too little support; after the note-off, hops since then.</summary>
    public int FadingHops { get; set; }

    /// <summary>Hops in a row on the frequency of mains hum.</summary>
    public int HummingHops { get; private set; }

    /// <summary>Of its harmonics, now.</summary>
    public float LevelDb => levelDb;

    public float Pitch => kalman.PitchAfter(leadSeconds);

    /// <summary>The greatest age of an onset that is not this note's own.</summary>
    public double RoomForRepeatSeconds(double nowSeconds) => Math.Min(
        nowSeconds - Math.Max(OnsetSeconds + LeastRepeatSeconds, decidedSeconds), (1 - DatingError) * (nowSeconds - OnsetSeconds));

    public void Begin(
        long id, in Onset onset, float forecastDb, in EngineOptions options, KeyBeliefs beliefs, Spectrum spectrum, in HopClock clock)
    {
        (KeyIndex, Support, FadingHops, HummingHops) = (onset.KeyIndex, onset.Probability, 0, 0);
        (isAlone, beliefBias, leadSeconds) = (options.Voices == 1, 0, 0);
        OnsetSeconds = Math.Max(0, clock.NowSeconds - onset.AgeSeconds);
        (decidedSeconds, heardUntilSeconds, endsBySeconds) = (clock.NowSeconds, OnsetSeconds, double.MaxValue);
        believedPitch = beliefs.Pitch(KeyIndex);
        kalman = new(believedPitch, BeliefDeviationSemitones);
        pitches.Clear();
        loudestDb = believedPeakDb = float.MinValue;
        Measure(beliefs, spectrum);

        // The level so far depends on where in its rise the note was caught, so a detector's forecast is better.
        sent = new() { NoteId = id, Key = onset.Key, Velocity = VelocityOf(float.IsNaN(forecastDb) ? levelDb : forecastDb), Stream = 1 };
    }

    /// <summary>Follows the beliefs for one hop, onto a neighbouring key if the note has moved there.</summary>
    /// <param name="beliefs">This hop's.</param>
    /// <param name="takenKeys">Keys that other notes follow.</param>
    /// <param name="reachSemitones">How far a neighbour's pitch may be from the note's and still be the note.</param>
    /// <param name="followsSlides">Whether it may go further, to a neighbour that has no onset.</param>
    public void Follow(KeyBeliefs beliefs, ReadOnlySpan<bool> takenKeys, float reachSemitones, bool followsSlides)
    {
        float slideSemitones = followsSlides ? SlideSemitones : 0;
        int best = KeyIndex, reachKeys = (int)MathF.Ceiling(Math.Max(reachSemitones, slideSemitones));
        Support = beliefs.Sounding[KeyIndex];
        for (int key = Math.Max(0, KeyIndex - reachKeys); key <= Math.Min(Grid.Keys - 1, KeyIndex + reachKeys); key++)
        {
            // In a slide the harmonics, and so the note's own pitch, fall behind the detector's.
            bool isSlidTo = beliefs.Begun[key] < MostBegunInASlide && Math.Abs(beliefs.Pitch(key) - believedPitch) < slideSemitones;
            if (key != KeyIndex && !takenKeys[key] && (isSlidTo || Math.Abs(beliefs.Pitch(key) - Pitch) < reachSemitones))
            {
                Support += beliefs.Sounding[key];
                best = beliefs.Sounding[key] > beliefs.Sounding[best] + 0.2f ? key : best;
            }
        }

        KeyIndex = best;
    }

    /// <summary>Whether the detector has lost it on its way to another pitch.</summary>
    public bool IsInMidSlide(Spectrum spectrum) => spectrum.PeakDb > believedPeakDb - SlideDipDb
        && Math.Abs(lastSupportedPitch - pitches.Median()) > MovedSemitones;

    /// <summary>Carries on as the same note on another key: the goal of a scoop.</summary>
    public void GlideTo(int keyIndex) => (KeyIndex, FadingHops) = (keyIndex, 0);

    public void Update(KeyBeliefs beliefs, Spectrum spectrum, in HopClock clock)
    {
        kalman.Predict();
        Measure(beliefs, spectrum);
        HummingHops = MainsHum.IsNear(Pitch, MainsHum.ExactSemitones, clock.TuningHz) ? HummingHops + 1 : 0;
        if (clock.NowSeconds - OnsetSeconds < DatingSeconds)
        {
            var (probability, ageSeconds) = beliefs.OnsetWithin(KeyIndex, clock.NowSeconds - OnsetSeconds + LeastRepeatSeconds);

            // An onset after the note-on is the next stroke's.
            double onsetSeconds = Math.Max(0, clock.NowSeconds - ageSeconds);
            OnsetSeconds += onsetSeconds <= decidedSeconds ? probability / 2 * (onsetSeconds - OnsetSeconds) : 0;
        }
    }

    /// <summary>Moves the offset up to the moment that hindsight now covers, if the note sounded then.</summary>
    public bool LookBack(KeyBeliefs beliefs, float leastProbability, in HopClock clock)
    {
        float probability = beliefs.WasSounding[KeyIndex];
        for (int key = Math.Max(0, KeyIndex - 1); key <= Math.Min(Grid.Keys - 1, KeyIndex + 1); key++)
        {
            probability += key != KeyIndex && Math.Abs(beliefs.Pitch(key) - Pitch) < SameNoteSemitones ? beliefs.WasSounding[key] : 0;
        }

        if (probability >= leastProbability)
        {
            heardUntilSeconds = clock.NowSeconds - (KeyBeliefs.HindsightHops - 0.5) * Grid.HopSeconds;
        }

        return probability >= leastProbability;
    }

    /// <summary>No hindsight may carry the offset past this moment. Pitches heard since then were the next note's.</summary>
    public void EndBy(double seconds, in HopClock clock)
    {
        endsBySeconds = seconds;
        pitches.DropLast(Math.Max(0, (int)((clock.NowSeconds - seconds) / Grid.HopSeconds) - FadingHops));
    }

    /// <summary>For a note cut off while it sounds, with no hindsight to come.</summary>
    public void EndAt(double seconds) => heardUntilSeconds = seconds;

    public NoteEvent Report(NoteEventKind kind, double timeSeconds, in HopClock clock) => Describe(kind, Pitch, clock) with
    {
        TimeSeconds = timeSeconds,
        LevelDb = levelDb,
    };

    public NoteEvent ReportOff(in HopClock clock) =>
        Report(NoteEventKind.Off, Math.Max(OnsetSeconds, Math.Min(endsBySeconds, clock.NowSeconds)), clock);

    /// <summary>The onset is put off by <paramref name="speakingSeconds"/>, but never past the note-on.</summary>
    public NoteEvent ReportSettled(float speakingSeconds, in HopClock clock)
    {
        double endSeconds = Math.Max(OnsetSeconds + ShortestSeconds, Math.Min(heardUntilSeconds, endsBySeconds));
        return Describe(NoteEventKind.Settled, pitches.Median(), clock) with
        {
            TimeSeconds = Math.Min(OnsetSeconds + speakingSeconds, Math.Min(decidedSeconds, endSeconds - ShortestSeconds)),
            EndSeconds = endSeconds,
            LevelDb = loudestDb,
        };
    }

    /// <summary>127 at -8 dB, falling evenly to 1 at -66 dB.</summary>
    public static int VelocityOf(float levelDb) => Math.Clamp((int)MathF.Round(127 + 2.17f * (levelDb + 8)), 1, 127);

    private NoteEvent Describe(NoteEventKind kind, float pitch, in HopClock clock) => sent with
    {
        Kind = kind,
        SentSeconds = clock.HeardSeconds,
        Pitch = pitch,
        FrequencyHz = (float)Grid.Hz(pitch, clock.TuningHz),
    };

    /// <summary>
    /// The detector's pitch is prompt but rough; the harmonics' is exact but late. The filter's state keeps the
    /// harmonics' time, and its slope carries it to the present.
    /// </summary>
    private void Measure(KeyBeliefs beliefs, Spectrum spectrum)
    {
        bool isHeard = beliefs.Sounding[KeyIndex] > 0;
        var reading = HarmonicReading.Near(isHeard ? beliefs.Pitch(KeyIndex) : Pitch, spectrum, isAlone);
        leadSeconds = Math.Min(reading.LagSeconds, LongestLeadSeconds);
        if (isHeard)
        {
            believedPitch = beliefs.Pitch(KeyIndex);

            // Where the harmonics are clear, any lasting difference is the detector's error.
            float clarity = reading.DeviationSemitones < BeliefDeviationSemitones / 2 ? BiasSmoothing : 0;
            beliefBias += (beliefs.Pitch(KeyIndex) - reading.Pitch - beliefBias) * clarity;
            float deviation = BeliefDeviationSemitones / Math.Max(0.1f, beliefs.Sounding[KeyIndex]);
            kalman.Correct(beliefs.Pitch(KeyIndex) - beliefBias, deviation, leadSeconds);
        }

        kalman.Correct(reading.Pitch, reading.DeviationSemitones, 0);
        (levelDb, loudestDb) = (reading.LevelDb, Math.Max(loudestDb, reading.LevelDb));
        if (FadingHops == 0)
        {
            pitches.Add(lastSupportedPitch = Pitch);
            believedPeakDb = Math.Max(spectrum.PeakDb, believedPeakDb - PeakFallDbPerHop);
        }
    }
}
