using RealtimePitch.Dsp;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>A note's pitch and level over time. Whenever it is full it keeps every second point, so an endless note's is bounded.</summary>
/// <param name="store">Where its room comes from; if null, from the heap.</param>
internal sealed class Contour(ContourStore? store = null)
{
    /// <summary>Over two minutes of hops.</summary>
    public const int MaxPoints = 16_384;

    private const double SameMomentSeconds = 1e-4;

    private Memory<ContourPoint> room;
    private int count;
    private double leastGapSeconds = SameMomentSeconds;

    public ReadOnlySpan<ContourPoint> Points => room.Span[..count];

    /// <summary>Points that are no later than the last are left out.</summary>
    public void Add(params ReadOnlySpan<ContourPoint> later)
    {
        foreach (var point in later)
        {
            if (count == MaxPoints)
            {
                Thin();
            }
            else if (count == room.Length)
            {
                Grow();
            }

            if (count == 0 || point.Seconds >= Points[^1].Seconds + leastGapSeconds)
            {
                room.Span[count++] = point;
            }
        }
    }

    public ReadOnlySpan<ContourPoint> Between(double fromSeconds, double untilSeconds) =>
        Points[CountBefore(fromSeconds)..CountBefore(Math.Max(fromSeconds, untilSeconds))];

    /// <summary>Gives the points the pitches that were heard a little later, which undoes a lag, and hands them over.</summary>
    public Memory<ContourPoint> MovePitchesEarlier(double seconds)
    {
        var points = room.Span[..count];
        for (int i = 0, later = 0; i < count; i++)
        {
            later = Math.Max(later, i);
            while (later < count - 1 && points[later].Seconds < points[i].Seconds + seconds - PitchEngine.HopSeconds / 2)
            {
                later++;
            }

            points[i] = points[i] with { Pitch = points[later].Pitch };
        }

        return room[..count];
    }

    public void Trim(double fromSeconds, double untilSeconds)
    {
        var kept = Between(fromSeconds, untilSeconds);
        kept.CopyTo(room.Span);
        count = kept.Length;
    }

    public void Clear()
    {
        store?.Return(room);
        (room, count, leastGapSeconds) = (default, 0, SameMomentSeconds);
    }

    private void Grow()
    {
        int points = Math.Max(ContourStore.LeastPoints, 2 * count);
        var larger = store?.Rent(points) ?? new ContourPoint[points];
        room.CopyTo(larger);
        store?.Return(room);
        room = larger;
    }

    private void Thin()
    {
        count /= 2;
        var points = room.Span;
        for (int i = 0; i < count; i++)
        {
            points[i] = points[2 * i];
        }

        leastGapSeconds = 0.9 * (Points[^1].Seconds - points[0].Seconds) / count;
    }

    private int CountBefore(double seconds)
    {
        var points = Points;
        int before = points.Length;
        while (before > 0 && points[before - 1].Seconds >= seconds)
        {
            before--;
        }

        return before;
    }
}
