using System.Numerics;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>Room for contours in powers of two, cut from large arrays and used again.</summary>
internal sealed class ContourStore
{
    public const int LeastPoints = 32;

    /// <summary>For each power of two.</summary>
    private readonly Stack<Memory<ContourPoint>>[] spare =
        [.. Enumerable.Range(0, BitOperations.Log2(Contour.MaxPoints / LeastPoints) + 1).Select(_ => new Stack<Memory<ContourPoint>>())];

    private Memory<ContourPoint> uncut;

    /// <summary>Pages that are never cut are never touched, and take no memory.</summary>
    public void Reserve(int contours, int points)
    {
        uncut = GC.AllocateUninitializedArray<ContourPoint>(points);
        for (int size = 0; size < spare.Length; size++)
        {
            spare[size].EnsureCapacity(Math.Min(contours, points / (LeastPoints << size)));
        }
    }

    public Memory<ContourPoint> Rent(int points)
    {
        if (SpareOf(points).TryPop(out var room))
        {
            return room;
        }

        uncut = uncut.Length >= points ? uncut : new ContourPoint[Math.Max(points, 4096)];
        room = uncut[..points];
        uncut = uncut[points..];
        return room;
    }

    public void Return(Memory<ContourPoint> room)
    {
        if (!room.IsEmpty)
        {
            SpareOf(room.Length).Push(room);
        }
    }

    private Stack<Memory<ContourPoint>> SpareOf(int points) => spare[BitOperations.Log2((uint)points / LeastPoints)];
}
