namespace RealtimePitch.Dsp.Streams;

/// <summary>The instruments that a stream may be named after: the line-up, or else those that suit the kind of sound.</summary>
internal sealed class Candidates
{
    /// <summary>What a note a semitone or more outside an instrument's range costs it.</summary>
    private const float OutOfRangeNats = 3;

    private readonly InstrumentInfo?[] known = new InstrumentInfo?[Tally.MostCandidates];
    private readonly string[] names = new string[Tally.MostCandidates];

    public int Count { get; private set; }

    public bool HasProfiles { get; private set; }

    /// <summary>Null for a name that the catalogue lacks, which is still good as a label.</summary>
    public InstrumentInfo? this[int candidate] => known[candidate];

    public string? Name(int candidate) => candidate == Player.Unknown ? null : names[candidate];

    public void Configure(in EngineOptions options)
    {
        (Count, HasProfiles) = (0, false);
        for (int i = 0; i < options.Instruments.Count; i++)
        {
            (known[Count], names[Count++]) = (InstrumentCatalog.Find(options.Instruments[i]), options.Instruments[i]);
            HasProfiles |= known[i]?.Profile is not null;
        }

        var wanted = options.Sound == SoundKind.Speech ? SoundKind.Voice : options.Sound;
        for (int i = 0; options.Instruments.Count == 0 && i < InstrumentCatalog.BuiltInCount; i++)
        {
            var instrument = InstrumentCatalog.All[i];
            if (wanted is SoundKind.General or SoundKind.Sustained || instrument.Sound == wanted)
            {
                (known[Count], names[Count++]) = (instrument, instrument.Name);
            }
        }
    }

    /// <summary>Turns a note's log-probabilities for the built-in instruments into its votes.</summary>
    public void Vote(ReadOnlySpan<float> logProbabilities, float pitch, float weight, Span<float> votes)
    {
        for (int candidate = 0; candidate < Count; candidate++)
        {
            if (known[candidate] is { } instrument)
            {
                float outside = Math.Clamp(Math.Max(instrument.LowestKey - pitch, pitch - instrument.HighestKey) - 0.5f, 0, 1);
                votes[candidate] = weight * (logProbabilities[instrument.BuiltInIndex] - OutOfRangeNats * outside);
            }
        }
    }

    /// <summary>Adds how like each learned player the note's timbre is.</summary>
    public void VoteForProfiles(ReadOnlySpan<float> point, ReadOnlySpan<float> precisions, float pitch, float weight, Span<float> votes)
    {
        for (int candidate = 0; candidate < Count; candidate++)
        {
            votes[candidate] += weight * (known[candidate]?.Profile?.Likeness(point, precisions, pitch) ?? 0);
        }
    }

    /// <summary>The one with the most votes.</summary>
    public int Best(Tally notes)
    {
        int best = 0;
        for (int candidate = 1; candidate < Count; candidate++)
        {
            best = notes.Votes[candidate] > notes.Votes[best] ? candidate : best;
        }

        return best;
    }
}
