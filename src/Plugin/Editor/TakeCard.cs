using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Editor;

/// <summary>How long the take is, and the ways to get it out. A drag saves a file too, and hands the host its path.</summary>
internal sealed class TakeCard(Ui ui, Processor processor, Edits edits, Hearing hearing, string? folder)
{
    private const float DragPoints = 5;

    private readonly Take take = processor.Take;
    private long firstEvent;
    private double? clearedBefore;
    private Errand errand;
    private (long Events, double StartSeconds, bool IsMpe) savedState;
    private string? savedPath;
    private (string Text, uint Colour)? report;

    private enum Errand
    {
        None,
        Save,
        Drag,
    }

    /// <summary>The file that the window is to start dragging.</summary>
    public string? PathToDrag { get; set; }

    public void Draw(Box card)
    {
        ui.Canvas.Fill(card, Theme.Panel, Theme.CardRadius);
        var room = card.Inset(16, 10);
        var first = take.FindFirstNote(ref firstEvent);
        ui.Canvas.Text(room.CutTop(Theme.LabelHeight), "Take", Theme.Label);
        var (text, colour) = report ?? ("The last ten minutes, corrected in hindsight, on the DAW's bars.", Theme.Dim);
        DrawEnd(room.CutBottom(24), text, Theme.Aside with { Colour = colour });

        room = Box.Around(room.MiddleX, room.MiddleY, room.Width, 44);
        DrawClear(room.CutRight(64, gap: 8), first is not null);
        var (save, handle) = (room.CutRight(64, gap: 8), room.CutRight(160, gap: 8));
        ui.Explain(save, "Saves the take as a MIDI file, in the folder RealtimePitch among your music.");
        ui.Explain(handle, "Drag this onto a MIDI track, and drop it on a bar line. In MIDI mode MPE, the file has the bends too.");
        bool isSaved = ui.Button(save, "Save", isEnabled: first is not null);
        if (ui.Button(handle, "    Drag to a track", Theme.Good, first is not null) || isSaved)
        {
            (errand, processor.IsSettleWanted) = (isSaved ? Errand.Save : Errand.Drag, true);
        }

        for (int dot = 0; dot < 6; dot++)
        {
            var place = Box.Around(handle.Left + 16 + (6 * (dot % 2)), handle.MiddleY - 6 + (6 * (dot / 2)), 3, 3);
            ui.Canvas.Fill(place, first is null ? Theme.Faint : Theme.Ground, 2);
        }

        DrawLength(room, first);
    }

    /// <summary>Carries out a save or a drag, once the engine has had its last word.</summary>
    public void Update()
    {
        errand = errand == Errand.Drag && !ui.IsDown ? Errand.None : errand;
        bool isMoved = float.Hypot(ui.Pointer.X - ui.Grip.X, ui.Pointer.Y - ui.Grip.Y) >= DragPoints;
        if (errand == Errand.None || (errand == Errand.Drag && !isMoved) || (processor.IsSettleWanted && hearing.IsRunning))
        {
            return;
        }

        (bool isDrag, errand) = (errand == Errand.Drag, Errand.None);
        if (processor.IsSettleWanted)
        {
            processor.SettleWhileStopped();
        }

        string? path = Save();
        PathToDrag = isDrag ? path : null;
    }

    private string? Save()
    {
        var state = (take.Events.Count, take.StartSeconds, IsMpe: (MidiMode)edits.Values[ParameterId.MidiMode] == MidiMode.Mpe);
        try
        {
            if (state != savedState || !File.Exists(savedPath))
            {
                (savedPath, savedState) = (TakeFile.Save(take, state.IsMpe, folder ?? TakeFile.UsualFolder), state);
            }

            report = savedPath is null ? ("In hindsight, none of it was a note.", Theme.Warn) : ($"Saved as {savedPath}", Theme.Good);
            return savedPath;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            report = ($"Not saved: {error.Message}", Theme.Bad);
            return null;
        }
    }

    /// <summary>A line that is too long loses its middle, since both the verdict and the file's name matter.</summary>
    private void DrawEnd(Box line, string text, TextStyle style)
    {
        const int KeptChars = 26, MostEndChars = 200;
        var shown = text.AsSpan();
        int from = Math.Max(KeptChars + 2, text.Length - MostEndChars);
        for (; from < text.Length && ui.Canvas.WidthOf(shown, style) > line.Width; from += 4)
        {
            shown = Phrase.Of($"{text.AsSpan(0, KeptChars)}…{text.AsSpan(from)}");
        }

        ui.Canvas.Text(line, shown, style);
    }

    private void DrawClear(Box box, bool hasNotes)
    {
        bool undoes = !hasNotes && clearedBefore is not null;
        ui.Explain(box, undoes ? "Brings the take back." : "Begins a new take.");
        if (ui.Button(box, undoes ? "Undo" : "Clear", isEnabled: hasNotes || undoes) && !ui.IsDoubleClick)
        {
            double seconds = undoes ? clearedBefore!.Value : take.NowSeconds + 1e-6;
            (clearedBefore, take.ClearedSeconds, firstEvent, report) = (undoes ? null : take.ClearedSeconds, seconds, 0, null);
        }
    }

    private void DrawLength(Box box, NoteEvent? first)
    {
        int seconds = first is { } note ? (int)Math.Ceiling(take.LastOnSeconds - note.SentSeconds) : 0;
        long notes = take.LastNoteId + 1 - (first?.NoteId ?? take.LastNoteId + 1);
        var style = new TextStyle(36, first is null ? Theme.Faint : Theme.Ink, IsBold: true);
        float end = ui.Canvas.Text(box, Phrase.Of($"{seconds / 60}:{seconds % 60:00}"), style);
        var rest = new Box(end + 8, box.Top + 8, box.Right - end - 8, box.Height);
        ui.Canvas.Text(rest, Phrase.Of($"{notes} {(notes == 1 ? "note" : "notes")}"), Theme.Aside);
    }
}
