using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Outputs;

/// <summary>What is known of one note so far.</summary>
public sealed class NoteRecord
{
    private readonly NotePool? pool;
    private int holders;

    public NoteRecord(NoteEvent on)
    {
        Contour = new();
        Begin(on);
    }

    internal NoteRecord(NotePool pool, ContourStore contours) => (this.pool, Contour) = (pool, new(contours));

    /// <summary>The note-on; or of a note that was not sent, its only event.</summary>
    public NoteEvent On { get; private set; }

    /// <summary>The settled estimates; until <see cref="IsSettled"/>, those that were sent.</summary>
    public NoteEvent Estimate { get; set; }

    public double OffSentSeconds { get; set; }

    public bool IsSettled { get; set; }

    public bool WasSent => On.Kind == NoteEventKind.On;

    internal Contour Contour { get; }

    /// <summary>A copy that later events leave alone, with the note ended now if it still sounds.</summary>
    public NoteRecord AsOf(double nowSeconds, ReadOnlySpan<ContourPoint> contour = default)
    {
        var copy = new NoteRecord(On) { Estimate = Estimate with { EndSeconds = Math.Min(Estimate.EndSeconds, nowSeconds) } };
        copy.Contour.Add(contour);
        return copy;
    }

    /// <summary>The caller is its first holder.</summary>
    internal void Begin(in NoteEvent on)
    {
        (On, OffSentSeconds, IsSettled, holders) = (on, double.PositiveInfinity, false, 1);
        Estimate = WasSent ? on with { EndSeconds = double.PositiveInfinity } : on;
    }

    /// <summary>Keeps a pool from using it again until <see cref="Release"/>.</summary>
    internal NoteRecord Hold()
    {
        holders++;
        return this;
    }

    internal void Release()
    {
        if (--holders == 0 && pool is not null)
        {
            Contour.Clear();
            pool.Return(this);
        }
    }
}
