using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Partials;

/// <summary>A spectral peak followed through time: Duan, Zhang, Zhang and Shi 2007, equation 1.</summary>
internal struct PartialEvent
{
    /// <summary>The latest frequency in MIDI semitones. The paper's average would lose a partial in vibrato or a glide.</summary>
    public float Pitch;
    public float SemitonesPerHop;

    /// <summary>A: the running mean of its level, from 0 at the peak threshold to 1 at the reference.</summary>
    public float Amplitude;
    public int AgeHops;
    public int MissedHops;
}

/// <summary>Links each hop's peaks into events (section 2.1). The paper's closing and opening become two counters.</summary>
internal sealed class PartialEvents
{
    /// <summary>When more are alive, the highest new peaks are left out.</summary>
    public const int Capacity = 64;

    private const float RangeDb = 50;
    private const float LeastProminenceDb = 3;
    private const int ValleyBins = 3;
    private const float ReachSemitones = 0.5f;
    private const int LongestGapHops = 3;
    private const int AveragedHops = 8;

    private readonly float[] peakPitches = new float[Grid.Bins];
    private readonly float[] peakAmplitudes = new float[Grid.Bins];
    private readonly PartialEvent[] events = new PartialEvent[Capacity];
    private int count;

    public ReadOnlySpan<PartialEvent> Alive => events.AsSpan(0, count);

    public void Reset() => count = 0;

    public void Update(Spectrum spectrum)
    {
        FindPeaks(spectrum);
        int kept = 0;
        for (int i = 0; i < count; i++)
        {
            if (Continue(ref events[i]))
            {
                events[kept++] = events[i];
            }
        }

        count = kept;
        for (int bin = 0; bin < Grid.Bins && count < Capacity; bin++)
        {
            if (peakAmplitudes[bin] > 0)
            {
                events[count++] = new PartialEvent { Pitch = peakPitches[bin], Amplitude = peakAmplitudes[bin] };
            }
        }
    }

    private void FindPeaks(Spectrum spectrum)
    {
        Array.Clear(peakAmplitudes);
        float[] levels = spectrum.SharpDb;
        float thresholdDb = spectrum.ReferenceDb - RangeDb;
        for (int bin = ValleyBins; bin < Grid.Bins - ValleyBins; bin++)
        {
            float level = levels[bin];
            if (level > levels[bin - 1] && level >= levels[bin + 1] && level > thresholdDb
                && 2 * (level - LeastProminenceDb) > levels[bin - ValleyBins] + levels[bin + ValleyBins])
            {
                peakPitches[bin] = Grid.PitchOfBin(bin) + Math.Clamp(spectrum.SharpDetuning[bin], -0.3f, 0.3f);
                peakAmplitudes[bin] = (level - thresholdDb) / RangeDb;
            }
        }
    }

    /// <summary>Claims the peak nearest to where the event is heading; false once its gap is too long to close.</summary>
    private bool Continue(ref PartialEvent partial)
    {
        float expected = partial.Pitch + partial.SemitonesPerHop, nearest = ReachSemitones;
        int centre = (int)(Grid.BinOfPitch(expected) + 0.5f), found = -1;
        for (int bin = Math.Max(0, centre - 2); bin <= Math.Min(Grid.Bins - 1, centre + 2); bin++)
        {
            if (peakAmplitudes[bin] > 0 && Math.Abs(peakPitches[bin] - expected) < nearest)
            {
                (found, nearest) = (bin, Math.Abs(peakPitches[bin] - expected));
            }
        }

        partial.AgeHops = Math.Min(partial.AgeHops + 1, short.MaxValue);
        if (found < 0)
        {
            return ++partial.MissedHops <= LongestGapHops;
        }

        partial.SemitonesPerHop = (partial.SemitonesPerHop + peakPitches[found] - partial.Pitch) / 2;
        partial.Pitch = peakPitches[found];
        partial.Amplitude += (peakAmplitudes[found] - partial.Amplitude) / Math.Min(partial.AgeHops + 1, AveragedHops);
        partial.MissedHops = 0;
        peakAmplitudes[found] = 0;
        return true;
    }
}
