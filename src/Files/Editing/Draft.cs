using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>A note on its way into the file, while the notes after it may still lengthen or shorten it.</summary>
internal sealed class Draft
{
    public NoteRecord Source { get; private set; } = null!;

    public NoteEvent Note { get; set; }

    public Contour Contour => Source.Contour;

    /// <summary>Whether it has become part of another draft.</summary>
    public bool IsJoined { get; private set; }

    public bool IsSung => Note.Sound == SoundKind.Voice;

    public double OnsetSeconds => Note.TimeSeconds;

    public double EndSeconds => Note.EndSeconds;

    /// <summary>Starts afresh, as the draft of this note.</summary>
    public void Begin(NoteRecord source)
    {
        (Source, Note, IsJoined) = (source, source.Estimate, false);
        Contour.Trim(OnsetSeconds, EndSeconds);
    }

    /// <summary>How far it lies from the pitch with which a later draft begins, or if that is less, from its pitch as a whole.</summary>
    public float SemitonesTo(Draft later)
    {
        float here = Contour.Between(OnsetSeconds, later.OnsetSeconds) is [.., var last] ? last.Pitch : Note.Pitch;
        float there = later.Contour.Points is [var first, ..] ? first.Pitch : later.Note.Pitch;
        return Math.Min(Math.Abs(here - there), Math.Abs(Note.Pitch - later.Note.Pitch));
    }

    /// <summary>Goes on as the fragment does.</summary>
    public void Join(Draft fragment)
    {
        Contour.Add(fragment.Contour.Points);
        bool isLonger = fragment.EndSeconds - fragment.OnsetSeconds > EndSeconds - OnsetSeconds && fragment.Source.WasSent;
        Note = Note with { EndSeconds = Math.Max(EndSeconds, fragment.EndSeconds), Pitch = isLonger ? fragment.Note.Pitch : Note.Pitch };
        fragment.IsJoined = true;
    }

    /// <summary>Ends where a repeat begins, and leaves it the rest of its sound and its player.</summary>
    public void SplitFor(Draft repeat)
    {
        repeat.Contour.Add(Contour.Between(repeat.OnsetSeconds, EndSeconds));
        repeat.Note = repeat.Note with
        {
            EndSeconds = Math.Max(EndSeconds, repeat.EndSeconds),
            Stream = Note.Stream,
            Instrument = Note.Instrument,
        };
        EndBy(repeat.OnsetSeconds);
    }

    public void EndBy(double seconds)
    {
        Note = Note with { EndSeconds = Math.Min(EndSeconds, seconds) };
        Contour.Trim(OnsetSeconds, EndSeconds);
    }

    public WrittenNote Write(double fromSeconds, double untilSeconds, int key) =>
        new(fromSeconds, untilSeconds, key, Note.SettledVelocity > 0 ? Note.SettledVelocity : Note.Velocity, Note.Stream)
        {
            Instrument = Note.Instrument,
        };
}
