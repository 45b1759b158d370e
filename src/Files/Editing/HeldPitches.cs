using System.Runtime.InteropServices;
using RealtimePitch.Midi.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Editing;

/// <summary>A pitch on which a note rests, from the moment that it arrives there.</summary>
internal readonly record struct HeldPitch(double FromSeconds, float Pitch);

/// <summary>The rests of a whole note, each with the mean of its pitch and dated back to its arrival.</summary>
internal sealed class HeldPitches
{
    private const float ArrivalSemitones = 0.5f;

    private readonly PitchRest rest = new();
    private readonly List<HeldPitch> held = [];

    /// <summary>After this, nothing allocates.</summary>
    public void Reserve() => held.EnsureCapacity(Contour.MaxPoints / 2);

    /// <summary>In their order; none if the note never rests. Valid until the next call.</summary>
    public ReadOnlySpan<HeldPitch> Find(ReadOnlySpan<ContourPoint> contour, bool isSung)
    {
        rest.ResetForFile(isSung);
        held.Clear();
        for (int i = 0, restingPoints = 0, lastEnd = -1; i < contour.Length; i++)
        {
            if (rest.Hear(contour[i].Pitch) is not var (pitch, hops))
            {
                continue;
            }

            if (held.Count == 0 || PitchRest.HasMoved(held[^1].Pitch, pitch))
            {
                int arrival = Math.Max(i + 1 - hops, lastEnd + 1);
                while (arrival > lastEnd + 1 && Math.Abs(contour[arrival - 1].Pitch - pitch) < ArrivalSemitones)
                {
                    arrival--;
                }

                held.Add(new(contour[arrival].Seconds, pitch));
                restingPoints = 0;
            }

            held[^1] = held[^1] with { Pitch = float.Lerp(held[^1].Pitch, pitch, 1f / ++restingPoints) };
            lastEnd = i;
        }

        return CollectionsMarshal.AsSpan(held);
    }
}
