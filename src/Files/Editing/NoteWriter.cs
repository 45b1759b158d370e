using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Files.Editing;

/// <summary>Settled notes in, the file's notes out: edited, on the keys that were held, and no shorter than the user wants.</summary>
internal sealed class NoteWriter
{
    private readonly MidiFileOptions options;
    private readonly NoteEditor editor;
    private readonly KeyChooser keys = new();
    private readonly HeldPitches heldPitches = new();
    private readonly List<WrittenNote> spelled = [];

    /// <summary>A bent note's later keys wait here for the notes that begin before them.</summary>
    private readonly PriorityQueue<WrittenNote, Turn> waiting = new(Turn.Order);
    private long order;

    public NoteWriter(MidiFileOptions options) => (this.options, editor) = (options, new(Finish));

    /// <summary>Gets the file's notes in the order of their onsets. A contour is valid only during the call.</summary>
    public Action<WrittenNote>? Write { get; init; }

    /// <summary>Gets each settled note in that order, with whether it begins a note in the file.</summary>
    public Action<NoteRecord, bool>? Decide { get; init; }

    public void Reserve()
    {
        editor.Reserve();
        heldPitches.Reserve();
        spelled.EnsureCapacity(NotePool.ReservedNotes);
        waiting.EnsureCapacity(NotePool.ReservedNotes);
    }

    /// <summary>Takes settled notes in the order of their onsets.</summary>
    public void Add(NoteRecord record) => editor.Add(record);

    public void Finish()
    {
        editor.Finish();
        WriteUntil(double.PositiveInfinity);
    }

    /// <summary>A short or sung note's pitch is its median. A slide that rests nowhere is written where it starts.</summary>
    private static float UnheldPitch(Draft draft)
    {
        const int AttackPoints = 4, LeastSlidePoints = 32;
        var points = draft.Contour.Points;
        return !draft.IsSung && points.Length >= LeastSlidePoints && Math.Abs(points[AttackPoints].Pitch - draft.Note.Pitch) > 1.5f
            ? points[AttackPoints].Pitch
            : draft.Note.Pitch;
    }

    /// <summary>How late the engine follows a vibrato, as measured: 60 ms at A1, 16 ms at D4 and 4 ms at C6.</summary>
    private static double PitchLagSeconds(float hz) => Math.Min(0.06, 0.016 * Math.Pow(294 / hz, 0.85));

    private void Finish(Draft draft, bool isKept)
    {
        isKept &= draft.EndSeconds - draft.OnsetSeconds >= options.MinNoteSeconds;
        if (isKept && Write is not null)
        {
            Spell(draft);
            foreach (var note in spelled)
            {
                waiting.Enqueue(note, new(note.OnsetSeconds, order++));
            }
        }

        WriteUntil(draft.OnsetSeconds);
        Decide?.Invoke(draft.Source, isKept);
    }

    private void WriteUntil(double seconds)
    {
        while (waiting.TryPeek(out var note, out _) && note.OnsetSeconds <= seconds)
        {
            waiting.Dequeue();
            Write?.Invoke(note);
        }
    }

    private void Spell(Draft draft)
    {
        var held = heldPitches.Find(draft.Contour.Points, draft.IsSung);
        spelled.Clear();
        foreach (var (fromSeconds, pitch) in held.IsEmpty ? [new(draft.OnsetSeconds, UnheldPitch(draft))] : held)
        {
            int key = keys.KeyFor(pitch, draft.IsSung, draft.Note.Scale, spelled is [.., var before] ? before.Key : draft.Note.Key);
            if (spelled is not [.., var last])
            {
                spelled.Add(draft.Write(draft.OnsetSeconds, draft.EndSeconds, key));
            }
            else if (key != last.Key && Math.Min(fromSeconds - last.OnsetSeconds, draft.EndSeconds - fromSeconds) >= options.MinNoteSeconds)
            {
                spelled[^1] = last with { EndSeconds = fromSeconds };
                spelled.Add(draft.Write(fromSeconds, draft.EndSeconds, key));
            }
        }

        if (options.IsMpe)
        {
            spelled[0] = spelled[0] with { EndSeconds = draft.EndSeconds, Contour = Bends(draft) };
            spelled.RemoveRange(1, spelled.Count - 1);
        }
    }

    /// <summary>As played; or under a scale, from one of its keys to the next.</summary>
    private Memory<ContourPoint> Bends(Draft draft)
    {
        if (draft.Contour.Points.IsEmpty)
        {
            draft.Contour.Add(new ContourPoint(draft.OnsetSeconds, draft.Note.Pitch, draft.Note.LevelDb));
        }

        var bends = draft.Contour.MovePitchesEarlier(PitchLagSeconds(draft.Note.FrequencyHz));
        int heldKey = 0;
        foreach (ref var point in draft.Note.Scale.IsChromatic ? [] : bends.Span)
        {
            while (heldKey + 1 < spelled.Count && spelled[heldKey + 1].OnsetSeconds <= point.Seconds)
            {
                heldKey++;
            }

            point = point with { Pitch = spelled[heldKey].Key };
        }

        return bends;
    }
}
