using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The last seconds: each note as a bar on its key, with its pitch as a line, moving away from a keyboard.</summary>
internal sealed class Roll(Ui ui, Take take, RecentNotes notes)
{
    private const double ShownSeconds = 8;
    private const float LeastKeys = 26;
    private const float MarginKeys = 3;
    private const float KeyboardWidth = 44;

    /// <summary>A line gets a corner this far from its last. The corners keep to moments of the take, so they do not shimmer.</summary>
    private const double CornerSeconds = 0.032;

    private readonly KeptPitch[] lastCorners = new KeptPitch[RecentNotes.Places];
    private (float Low, float High) keys = (47, 47 + LeastKeys);
    private (float Low, float High) wantedKeys = (47, 47 + LeastKeys);
    private long lastMs;
    private double nowSeconds;
    private Box plot;

    private float KeyHeight => plot.Height / (keys.High - keys.Low);

    public void Draw(Box box, Trouble? trouble)
    {
        nowSeconds = take.NowSeconds;
        FitKeys();
        ui.Canvas.Frame(box, Theme.Rule, Theme.Well, Theme.CardRadius);
        plot = box.Inset(8, 8);
        var keyboard = plot.CutRight(KeyboardWidth, gap: 1);
        var names = plot.CutLeft(30);
        ui.Canvas.ClipTo(box.Inset(8, 8));
        DrawKeys(names, keyboard);
        ui.Canvas.ClipTo(plot);
        DrawBars();
        DrawPitches();
        ui.Canvas.ClipTo(ui.Canvas.Whole);
        if (trouble is not null)
        {
            var notice = Box.Around(box.MiddleX, box.MiddleY, 440, 100);
            ui.Canvas.Frame(notice, Theme.Rule, Theme.Panel, Theme.CardRadius);
            notice = notice.Inset(24, 14);
            ui.Canvas.Text(notice.CutTop(30, gap: 2), trouble.Title, Theme.Heading with { Colour = Theme.Warn }, Align.Middle);
            ui.Canvas.Paragraph(ref notice, trouble.Advice, Theme.Aside, Align.Middle);
        }
    }

    private static bool IsBlack(int key) => (0b0101_0100_1010 >> (key % 12) & 1) != 0;

    private bool IsShown(in RecentNote note) => note.Id > 0 && note.EndSeconds > nowSeconds - ShownSeconds;

    private float X(double seconds) => plot.Right - (float)(Math.Max(0, nowSeconds - seconds) / ShownSeconds * plot.Width);

    private float Y(float pitch) => plot.Bottom - ((pitch - keys.Low) * KeyHeight);

    /// <summary>The range moves only when a note nears its edge, or it has become much too wide; and then it glides.</summary>
    private void FitKeys()
    {
        float low = float.MaxValue, high = float.MinValue;
        foreach (ref readonly var note in notes.All)
        {
            (low, high) = IsShown(note) ? (Math.Min(low, note.Key), Math.Max(high, note.Key)) : (low, high);
        }

        float count = Math.Max(LeastKeys, high - low + (2 * MarginKeys));
        if (low <= high && (low < wantedKeys.Low + 1.5f || high > wantedKeys.High - 2.5f || wantedKeys.High - wantedKeys.Low > count + 14))
        {
            wantedKeys = ((low + high - count) / 2, (low + high + count) / 2);
        }

        float share = Math.Min(1, (ui.NowMs - lastMs) / 120f);
        bool isThere = Math.Abs(keys.Low - wantedKeys.Low) + Math.Abs(keys.High - wantedKeys.High) < 0.1f;
        keys = isThere ? wantedKeys : (float.Lerp(keys.Low, wantedKeys.Low, share), float.Lerp(keys.High, wantedKeys.High, share));
        lastMs = ui.NowMs;
    }

    private void DrawKeys(Box names, Box keyboard)
    {
        ui.Canvas.Fill(keyboard, Theme.Faint, 4);
        for (int key = Math.Max(0, (int)keys.Low); key <= keys.High + 1; key++)
        {
            var row = Row(plot, key);
            if (IsBlack(key))
            {
                ui.Canvas.Fill(row, Theme.Ground);
                ui.Canvas.Fill(Row(keyboard, key) with { Width = 0.6f * KeyboardWidth }, Theme.Ground);
            }

            if (IsBlack(key) || key % 12 is 0 or 5)
            {
                ui.Canvas.Fill(keyboard with { Top = IsBlack(key) ? row.MiddleY - 0.5f : row.Bottom - 0.5f, Height = 1 }, Theme.Ground);
            }

            if (key % 12 == 0)
            {
                ui.Canvas.Fill(row with { Top = row.Bottom - 1, Height = 1 }, Theme.Rule);
                ui.Canvas.Text(Row(names, key), Phrase.Of($"C{(key / 12) - 1}"), Theme.Aside with { IsBold = true });
            }
        }

        foreach (ref readonly var note in notes.All)
        {
            if (double.IsInfinity(note.EndSeconds))
            {
                var pressed = Row(keyboard, note.Key) with { Width = (IsBlack(note.Key) ? 0.6f : 1) * KeyboardWidth };
                ui.Canvas.Fill(pressed, Theme.OfStream(note.Stream));
            }
        }
    }

    private Box Row(Box across, int key) => across with { Top = Y(key + 0.5f), Height = KeyHeight };

    private void DrawBars()
    {
        foreach (ref readonly var note in notes.All)
        {
            if (IsShown(note))
            {
                float left = Math.Max(plot.Left - 4, X(note.OnsetSeconds)), right = X(note.EndSeconds), height = Math.Max(5, KeyHeight);
                var bar = new Box(left, Y(note.Key) - (height / 2), Math.Max(3, right - left - 1), height);
                ui.Canvas.Fill(bar, Theme.OfStream(note.Stream), 3);
            }
        }
    }

    private void DrawPitches()
    {
        // From the newest back. A note's first pitches come late, after later ones of other notes.
        Array.Clear(lastCorners);
        for (long i = take.Pitches.Count - 1; take.Pitches.TryRead(i, out var pitch) && pitch.Seconds > nowSeconds - ShownSeconds - 1; i--)
        {
            ref var last = ref lastCorners[RecentNotes.PlaceOf(pitch.NoteId)];
            ref readonly var note = ref notes.All[RecentNotes.PlaceOf(pitch.NoteId)];
            bool isFirst = last.NoteId != pitch.NoteId;
            if (note.Id != pitch.NoteId || pitch.Seconds > note.EndSeconds - 0.02 || pitch.Seconds < note.OnsetSeconds + 0.01
                || (!isFirst && (long)(pitch.Seconds / CornerSeconds) >= (long)(last.Seconds / CornerSeconds)))
            {
                continue;
            }

            if (!isFirst)
            {
                ui.Canvas.Line(X(last.Seconds), Y(last.Pitch), X(pitch.Seconds), Y(pitch.Pitch), Theme.Ink, 1.3f);
            }

            last = pitch;
        }
    }
}
