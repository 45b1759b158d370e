using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>A note that is sure enough to be sent.</summary>
internal readonly record struct Onset(int KeyIndex, float Probability, float AgeSeconds)
{
    /// <summary>The MIDI key for its note-on.</summary>
    public int Key { get; init; }
}

/// <summary>
/// Decides when a belief has become a note. An onset is sent as soon as it is likely enough,
/// so easy notes come early and hard ones later.
/// </summary>
internal sealed class OnsetPicker
{
    /// <summary>Less than any threshold needs from the likeliest of three neighbouring keys.</summary>
    private const float LeastWorthALook = 0.03f;
    private const float SameOnsetSeconds = 0.01f;

    /// <summary>After a rest, a note whose forecast loudness climbs faster than this waits, or it would be far too soft.</summary>
    private const float MostClimbDbPerHop = 4;
    private const float LongestClimbSeconds = 0.03f;

    /// <summary>An overdrive makes a power chord's tenth out of its root and fifth, so that key must be this much surer.</summary>
    private const float TenthLogOdds = 2;

    /// <summary>For this long, a key that sounds again with no onset may be its last note's echo.</summary>
    private const double EchoSeconds = 1;

    /// <summary>For this long, the next key may be that note's own tail.</summary>
    private const double TailSeconds = 0.3;

    private readonly float[] earlierLoudnessDb = new float[Grid.Keys];
    private readonly int[] swellingHops = new int[Grid.Keys];
    private readonly double[] busyUntilSeconds = new double[Grid.Keys];
    private readonly Onset[] picked = new Onset[Grid.Keys];

    public void Reset()
    {
        Array.Clear(swellingHops);
        Array.Fill(earlierLoudnessDb, float.NaN);
        Array.Fill(busyUntilSeconds, double.MinValue);
    }

    /// <summary>This hop's onsets within the range, likeliest first.</summary>
    public ReadOnlySpan<Onset> Pick(
        KeyBeliefs beliefs, NoteList sounding, in DecisionRules rules, in EngineOptions options, double nowSeconds)
    {
        foreach (var note in sounding.All)
        {
            busyUntilSeconds[note.KeyIndex] = nowSeconds - note.RoomForRepeatSeconds(nowSeconds);
        }

        int count = 0;
        for (int key = options.LowestKey - Grid.LowestKey; key <= options.HighestKey - Grid.LowestKey; key++)
        {
            if (beliefs.Answers[key] < LeastWorthALook && beliefs.Sounding[key] < LeastWorthALook)
            {
                swellingHops[key] = 0;
            }
            else if (Weigh(key, beliefs, sounding, rules, nowSeconds) is { } onset
                && !(sounding.Count == 0 && IsClimbing(onset, beliefs)))
            {
                // Where two keys would do for one note, the one that it is likelier to be comes first, and the other finds it taken.
                int at = count++;
                for (; at > 0 && beliefs.Begun[picked[at - 1].KeyIndex] < beliefs.Begun[key]; at--)
                {
                    picked[at] = picked[at - 1];
                }

                picked[at] = onset;
            }
        }

        beliefs.LoudnessDb.CopyTo(earlierLoudnessDb, 0);
        return picked.AsSpan(0, count);
    }

    private static bool IsTenthOfAPowerChord(int key, NoteList sounding) => sounding.All is [var one, var other]
        && (key - one.KeyIndex, key - other.KeyIndex) is (16, 9) or (9, 16);

    private bool IsClimbing(in Onset onset, KeyBeliefs beliefs) => onset.AgeSeconds < LongestClimbSeconds
        && beliefs.LoudnessDb[onset.KeyIndex] - earlierLoudnessDb[onset.KeyIndex] > MostClimbDbPerHop;

    /// <summary>How likely a key with no onset must be to sound, and for how long. Silence is a worse fault than a doubtful note.</summary>
    private (float Probability, float Hops) SwellRule(int key, NoteList sounding, in DecisionRules rules, double nowSeconds)
    {
        var (logOdds, hops) = (rules.Needed.Swell, rules.Needed.SwellHops);
        double neighboursSeconds = Math.Max(busyUntilSeconds[Math.Max(0, key - 1)], busyUntilSeconds[Math.Min(Grid.Keys - 1, key + 1)]);
        if (sounding.Count == 0 && nowSeconds - busyUntilSeconds[key] > EchoSeconds && nowSeconds - neighboursSeconds > TailSeconds)
        {
            return (Thresholds.Probability(Math.Min(logOdds, rules.LoneLogOdds)), Math.Min(hops, rules.LoneHops));
        }

        bool isTooLate = sounding.Count > 0 && nowSeconds - sounding.All[^1].OnsetSeconds > rules.LatestSwellSeconds;
        return (isTooLate ? float.MaxValue : Thresholds.Probability(logOdds), hops);
    }

    private Onset? Weigh(int key, KeyBeliefs beliefs, NoteList sounding, in DecisionRules rules, double nowSeconds)
    {
        var sameNote = sounding.At(key, beliefs.Pitch(key));
        double roomSeconds = Math.Min(nowSeconds - busyUntilSeconds[key], sameNote?.RoomForRepeatSeconds(nowSeconds) ?? 1);
        var (probability, ageSeconds) = beliefs.OnsetWithin(key, Math.Min(roomSeconds, KeyBeliefs.OnsetWindowSeconds));
        float isSounding = beliefs.Sounding[key];
        for (int other = key == 0 ? 1 : key - 1; other <= Math.Min(Grid.Keys - 1, key + 1); other += 2)
        {
            // A neighbour may have answered this very onset, so it must be this key's own.
            if (nowSeconds - busyUntilSeconds[other] < ageSeconds + SameOnsetSeconds)
            {
                probability = Math.Min(probability, beliefs.Begun[key]);
            }

            // A pitch between two semitones splits its probability; the likelier key speaks for both.
            if (Math.Abs(beliefs.Pitch(other) - beliefs.Pitch(key)) < TrackedNote.SameNoteSemitones)
            {
                isSounding += beliefs.Sounding[other] < beliefs.Sounding[key] ? beliefs.Sounding[other] : -1;
            }
        }

        var (swellProbability, swellHops) = SwellRule(key, sounding, rules, nowSeconds);
        swellingHops[key] = sameNote is null && isSounding > swellProbability ? swellingHops[key] + 1 : 0;

        // In fast repeats the next stroke would hide this one, so rules that wait get no more than their least wait.
        bool isLastChance = rules.LeastAgeSeconds > 0 && nowSeconds - busyUntilSeconds[key] < KeyBeliefs.OnsetWindowSeconds;
        var thresholds = rules.MayBeOverdriven && IsTenthOfAPowerChord(key, sounding) ? rules.Needed.RaisedBy(TenthLogOdds) : rules.Needed;
        float needed = thresholds.ForOnset(isLastChance ? KeyBeliefs.OnsetWindowSeconds : ageSeconds, isRestrike: sameNote is not null);
        if (ageSeconds >= rules.LeastAgeSeconds && probability > needed)
        {
            return new Onset(key, probability, ageSeconds);
        }

        float swellSeconds = swellingHops[key] * Grid.HopSeconds;
        return swellingHops[key] >= swellHops && swellSeconds >= rules.LeastAgeSeconds
            ? new Onset(key, isSounding, Math.Min(KeyBeliefs.OnsetWindowSeconds, probability > 0.1f ? ageSeconds : swellSeconds + 0.04f))
            : null;
    }
}
