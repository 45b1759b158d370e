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

    private readonly int[] swellingHops = new int[Grid.Keys];
    private readonly double[] busyUntilSeconds = new double[Grid.Keys];
    private readonly Onset[] picked = new Onset[Grid.Keys];

    public void Reset()
    {
        Array.Clear(swellingHops);
        Array.Fill(busyUntilSeconds, double.MinValue);
    }

    /// <summary>This hop's onsets, likeliest first.</summary>
    public ReadOnlySpan<Onset> Pick(KeyBeliefs beliefs, NoteList sounding, in DecisionRules rules, double nowSeconds)
    {
        foreach (var note in sounding.All)
        {
            busyUntilSeconds[note.KeyIndex] = nowSeconds - note.RoomForRepeatSeconds(nowSeconds);
        }

        int count = 0;
        for (int key = 0; key < Grid.Keys; key++)
        {
            if (beliefs.Begun[key] < LeastWorthALook && beliefs.Sounding[key] < LeastWorthALook)
            {
                swellingHops[key] = 0;
            }
            else if (Weigh(key, beliefs, sounding.At(key, beliefs.Pitch(key)), rules, nowSeconds) is { } onset)
            {
                int at = count++;
                for (; at > 0 && picked[at - 1].Probability < onset.Probability; at--)
                {
                    picked[at] = picked[at - 1];
                }

                picked[at] = onset;
            }
        }

        return picked.AsSpan(0, count);
    }

    private Onset? Weigh(int key, KeyBeliefs beliefs, TrackedNote? sameNote, in DecisionRules rules, double nowSeconds)
    {
        double roomSeconds = Math.Min(nowSeconds - busyUntilSeconds[key], sameNote?.RoomForRepeatSeconds(nowSeconds) ?? 1);
        roomSeconds = Math.Min(roomSeconds, KeyBeliefs.OnsetWindowSeconds);
        var (own, ageSeconds) = beliefs.OnsetWithin(key, roomSeconds);

        // A pitch between two semitones splits its probability; the likelier key speaks for both.
        float probability = own, isSounding = beliefs.Sounding[key];
        for (int other = Math.Max(0, key - 1); other <= Math.Min(Grid.Keys - 1, key + 1); other++)
        {
            if (other != key && Math.Abs(beliefs.Pitch(other) - beliefs.Pitch(key)) < TrackedNote.SameNoteSemitones)
            {
                float theirs = beliefs.OnsetWithin(other, roomSeconds).Probability;
                probability += theirs >= own ? -1 : ageSeconds >= rules.KeyChoiceSeconds ? theirs : 0;
                isSounding += beliefs.Sounding[other] < beliefs.Sounding[key] ? beliefs.Sounding[other] : -1;
            }
        }

        float needed = rules.NeededAt(ageSeconds);
        swellingHops[key] = sameNote is null && isSounding > rules.Swell ? swellingHops[key] + 1 : 0;
        if (probability > (sameNote is null ? needed : Math.Max(needed, rules.Restrike)) && ageSeconds >= rules.LeastAgeSeconds)
        {
            return new Onset(key, probability, ageSeconds);
        }

        float swellSeconds = swellingHops[key] * Grid.HopSeconds;
        return swellingHops[key] >= rules.SwellHops && swellSeconds >= rules.LeastAgeSeconds
            ? new Onset(key, isSounding, Math.Min(KeyBeliefs.OnsetWindowSeconds, own > 0.1f ? ageSeconds : swellSeconds + 0.04f))
            : null;
    }
}
