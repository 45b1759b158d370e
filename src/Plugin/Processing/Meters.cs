using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Processing;

/// <summary>
/// The read-only parameters: the input's peak level, and the newest note as a tuner would show it. A host may read them, but is not
/// sent them: Bitwig and Live take each change for an edit, and fill their undo history with it.
/// </summary>
internal sealed class Meters(ParameterValues values)
{
    private const double ReadingSeconds = 0.05;

    private float peak;
    private int framesHeard;
    private long newestNoteId;
    private double pitch = double.NaN;

    /// <summary>Unlike its parameter, this goes down as far as the gate does.</summary>
    public double LevelDb { get; private set; } = double.NegativeInfinity;

    public void Hear(ReadOnlySpan<float> samples)
    {
        framesHeard += samples.Length;
        foreach (float sample in samples)
        {
            peak = float.MaxNumber(peak, Math.Abs(sample));
        }
    }

    public void Follow(in NoteEvent note)
    {
        if (note.Kind == NoteEventKind.On || (note.Kind == NoteEventKind.Pitch && note.NoteId == newestNoteId))
        {
            (newestNoteId, pitch) = (note.NoteId, note.Pitch);
        }
    }

    /// <summary>Takes a reading, at most twenty times a second.</summary>
    public void Read(int sampleRateHz)
    {
        if (framesHeard >= ReadingSeconds * sampleRateHz)
        {
            values[ParameterId.Level] = LevelDb = 20 * Math.Log10(peak);
            values[ParameterId.LastNote] = Math.Round(pitch);
            values[ParameterId.Cents] = 100 * (pitch - Math.Round(pitch));
            (peak, framesHeard) = (0, 0);
        }
    }
}
