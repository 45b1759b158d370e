using System.Runtime.InteropServices;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>A pitch on which a note rests, from the moment that it arrives there.</summary>
internal readonly record struct HeldPitch(double FromSeconds, float Pitch);

/// <summary>Finds the pitches that a moving note holds. A vibrato holds its centre; what a bend or a slide passes is not held.</summary>
internal sealed class HeldPitches
{
    /// <summary>Half a cycle of a vibrato. A running median over both sides removes it, and leaves steps and slopes as they are.</summary>
    private const int MedianReachHops = 12;

    /// <summary>A pitch is held if it stays within this band for this long.</summary>
    private const float BandSemitones = 0.2f;
    private const double HoldSeconds = 0.12;

    /// <summary>An attack on a steady pitch is heard as that pitch sooner.</summary>
    private const double FirstHoldSeconds = 0.085;

    /// <summary>A voice wanders more, and lingers on its way to a note.</summary>
    private const float SungBandSemitones = 0.35f;
    private const double SungHoldSeconds = 0.2;

    /// <summary>Rests that are closer than this are one pitch, held unevenly.</summary>
    private const float LeastStepSemitones = 0.75f;
    private const float ArrivalSemitones = 0.5f;

    private readonly float[] buffer = GC.AllocateUninitializedArray<float>(2 * Contour.MaxPoints);
    private readonly List<HeldPitch> held = [];

    /// <summary>After this, nothing allocates.</summary>
    public void Reserve() => held.EnsureCapacity(Contour.MaxPoints / 2);

    /// <summary>In their order; none if the note never rests. Valid until the next call.</summary>
    public ReadOnlySpan<HeldPitch> Find(ReadOnlySpan<ContourPoint> contour, bool isSung)
    {
        Span<float> centre = buffer.AsSpan(0, contour.Length), halfway = buffer.AsSpan(contour.Length, contour.Length);
        for (int i = 0; i < centre.Length; i++)
        {
            centre[i] = contour[i].Pitch;
        }

        RunningMedian(centre, halfway);
        RunningMedian(halfway, centre);
        held.Clear();
        for (int start = 0, heldPoints = 0, lastEnd = 0; start < centre.Length; start++)
        {
            int end = EndOfBand(centre, start, isSung ? SungBandSemitones : BandSemitones);
            double seconds = contour[end - 1].Seconds - contour[start].Seconds;
            bool isAttack = contour[start].Seconds - contour[0].Seconds < FirstHoldSeconds / 2;
            if (seconds < (isSung ? SungHoldSeconds : isAttack ? FirstHoldSeconds : HoldSeconds))
            {
                continue;
            }

            float pitch = Mean(centre[start..end]);
            if (held.Count == 0 || Math.Abs(pitch - held[^1].Pitch) >= LeastStepSemitones)
            {
                int arrival = lastEnd;
                while (Math.Abs(centre[arrival] - pitch) >= ArrivalSemitones)
                {
                    arrival++;
                }

                held.Add(new(contour[arrival].Seconds, pitch));
                heldPoints = 0;
            }

            heldPoints += end - start;
            held[^1] = held[^1] with { Pitch = float.Lerp(held[^1].Pitch, pitch, (float)(end - start) / heldPoints) };
            (lastEnd, start) = (end, end - 1);
        }

        return CollectionsMarshal.AsSpan(held);
    }

    private static float Mean(ReadOnlySpan<float> pitches)
    {
        double sum = 0;
        foreach (float pitch in pitches)
        {
            sum += pitch;
        }

        return (float)(sum / pitches.Length);
    }

    private static int EndOfBand(ReadOnlySpan<float> pitches, int start, float bandSemitones)
    {
        var (end, low, high) = (start, pitches[start], pitches[start]);
        while (end < pitches.Length && Math.Max(high, pitches[end]) - Math.Min(low, pitches[end]) <= bandSemitones)
        {
            (low, high) = (Math.Min(low, pitches[end]), Math.Max(high, pitches[end]));
            end++;
        }

        return Math.Max(end, start + 1);
    }

    /// <summary>The window narrows toward the ends, where a note's own attack and release are.</summary>
    private static void RunningMedian(ReadOnlySpan<float> pitches, Span<float> medians)
    {
        // The pitches from first up to end are kept in order, since sorting each window costs more than the rest of the editing.
        Span<float> sorted = stackalloc float[2 * MedianReachHops + 1];
        for (int i = 0, first = 0, end = 0; i < pitches.Length; i++)
        {
            int reach = Math.Min(MedianReachHops, Math.Min(i, pitches.Length - 1 - i));
            for (; first < i - reach; first++)
            {
                int at = sorted[..(end - first)].IndexOf(pitches[first]);
                sorted[(at + 1)..(end - first)].CopyTo(sorted[at..]);
            }

            for (; end <= i + reach; end++)
            {
                int at = end - first;
                for (; at > 0 && sorted[at - 1] > pitches[end]; at--)
                {
                    sorted[at] = sorted[at - 1];
                }

                sorted[at] = pitches[end];
            }

            medians[i] = sorted[reach];
        }
    }
}
