using System.Drawing;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>
/// The editor, whatever window it is in: the pointer and keys come in, and pixels go out. One thread uses it. Once it has been drawn it
/// allocates only for a new glyph, a sound check, and a take that is saved.
/// </summary>
internal sealed class EditorView : IDisposable
{
    private const int MostRowsInColumn = 6;
    private const long DoubleClickMs = 400;
    private const string UsualHint = "Click a value to type it. Double-click a value or its name to reset it.";

    /// <summary>The gate is on the level's meter instead.</summary>
    private static readonly Parameter[] First =
    [
        ParameterTable.Of(ParameterId.Preset),
        .. ParameterTable.Controls.Where(control => control is { Setting.IsProminent: true, Id: not ParameterId.Gate }),
    ];

    private static readonly (string Title, Parameter[] Controls)[] Columns =
    [
        .. from control in ParameterTable.Controls.Except(First)
           where control.Group is not null
           orderby control.Group, control.Setting is null ? int.MaxValue : SettingTable.All.IndexOf(control.Setting)
           group control by control.Group into kind
           from column in kind.Chunk(MostRowsInColumn)
           select ($"{kind.Key}", column),
    ];

    private readonly Picture picture = new();
    private readonly Processor processor;
    private readonly Ui ui;
    private readonly Edits edits;
    private readonly ValueField valueField;
    private readonly Menu menu;
    private readonly Knobs knobs;
    private readonly Hearing hearing;
    private readonly Header header;
    private readonly RecentNotes notes;
    private readonly Roll roll;
    private readonly Tuner tuner;
    private readonly TakeCard takeCard;
    private readonly SoundCheckPanel soundCheck;
    private readonly RoutingPanel routing;
    private (long Ms, float X, float Y) lastPress = (long.MinValue / 2, 0, 0);

    /// <summary>Takes are saved among the user's music unless another folder is given.</summary>
    public EditorView(Processor processor, IEditorHost host, string? takesFolder = null)
    {
        (this.processor, ui, edits, hearing, notes) = (processor, new(new(picture)), new(host), new(processor), new(processor.Take));
        (valueField, menu) = (new(ui, edits), new(ui, edits));
        knobs = new(ui, edits, valueField, menu);
        (header, roll, tuner) = (new(ui, edits, knobs, hearing), new(ui, processor.Take, notes), new(ui, processor.Values, notes));
        (takeCard, soundCheck, routing) = (new(ui, processor, edits, hearing, takesFolder), new(ui, processor, edits), new(ui));
    }

    /// <summary>Keys are the host's at any other time.</summary>
    public bool IsTyping => valueField.IsTyping;

    public void Resize(Size pixels, float scale)
    {
        picture.Resize(pixels);
        ui.Canvas.Scale = scale;
    }

    /// <summary>The window has lost its pixels.</summary>
    public void Expose() => picture.Forget();

    /// <summary>In pixels; NaN when the pointer has left.</summary>
    public void Move(float x, float y) => ui.Pointer = (x / ui.Canvas.Scale, y / ui.Canvas.Scale);

    /// <summary>The time may be on any clock, but must be that of the press itself.</summary>
    public void Press(long pressMs)
    {
        var (x, y) = ui.Grip = ui.Pointer;
        ui.IsDoubleClick = pressMs - lastPress.Ms is >= 0 and < DoubleClickMs && float.Hypot(x - lastPress.X, y - lastPress.Y) < 5;
        (lastPress, ui.IsPress) = ((ui.IsDoubleClick || menu.IsOpen ? long.MinValue / 2 : pressMs, x, y), true);
        valueField.Leave();
        Describe();
    }

    public void Release()
    {
        Describe();
        ui.Grip = (float.NaN, float.NaN);
        edits.LetGo();
    }

    public void Scroll(int steps)
    {
        ui.WheelSteps = ui.IsDown ? 0 : steps;
        Describe();
    }

    /// <summary>A character, or backspace, return or escape.</summary>
    public void Type(char key) => valueField.Type(key);

    /// <summary>Shows what has changed. Returns the path of a file that the window is to start dragging, if any.</summary>
    public string? Draw(long nowMs, IScreen screen)
    {
        ui.NowMs = nowMs;
        hearing.Update(nowMs, edits.Values);
        notes.Update();
        takeCard.Update();
        Describe();
        picture.ShowChanges(screen);
        (string? path, takeCard.PathToDrag) = (takeCard.PathToDrag, null);
        return path;
    }

    /// <summary>The window is out of sight.</summary>
    public void Rest() => soundCheck.Stop();

    public void Dispose()
    {
        edits.LetGo();
        soundCheck.Stop();
        picture.Dispose();
    }

    private void Describe()
    {
        (ui.Hint, ui.IsCovered) = (null, menu.IsOpen);
        ui.Canvas.Begin(Theme.Ground);
        var room = ui.Canvas.Whole.Inset(16, 0);
        header.Draw(room.CutTop(62).Inset(0, 11));
        var hint = room.CutBottom(32);
        DescribeFirstControls(room.CutBottom(Theme.LabelHeight + Theme.ControlHeight, gap: 8));
        DescribeTab(room);
        ui.IsCovered = false;
        DescribeHint(hint.Inset(2, 0));
        menu.DrawList();
        (ui.IsPress, ui.WheelSteps) = (false, 0);
    }

    private void DescribeTab(Box room)
    {
        if (header.Tab != Tab.SoundCheck)
        {
            soundCheck.Stop();
        }

        switch (header.Tab)
        {
            case Tab.Play:
                var cards = room.CutBottom(134, Theme.Gap);
                roll.Draw(room, hearing.Trouble);
                tuner.Draw(cards.CutLeft(cards.Width * 0.34f, Theme.Gap));
                takeCard.Draw(cards);
                break;
            case Tab.Settings:
                DescribeSettings(room);
                break;
            case Tab.SoundCheck:
                soundCheck.Draw(room, hearing.Trouble);
                break;
            default:
                routing.Draw(room);
                break;
        }
    }

    private void DescribeFirstControls(Box row)
    {
        var (spare, sliders) = (row.Width - (16 * (First.Length - 1)), 0);
        foreach (var control in First)
        {
            (spare, sliders) = (spare - knobs.WidthOf(control), sliders + (control.IsStepped ? 0 : 1));
        }

        foreach (var control in First)
        {
            knobs.Draw(row.CutLeft(control.IsStepped ? knobs.WidthOf(control) : spare / sliders, gap: 16), control);
        }
    }

    private void DescribeSettings(Box room)
    {
        for (int i = 0; i < Columns.Length; i++)
        {
            var card = room.Column(i, Columns.Length, Theme.Gap);
            ui.Canvas.Fill(card, Theme.Panel, Theme.CardRadius);
            card = card.Inset(12, 10);
            ui.Canvas.Text(card.CutTop(28, gap: 4).Inset(2, 0), Columns[i].Title, Theme.Heading with { Points = 16 });
            float rowHeight = Math.Min(72, card.Height / MostRowsInColumn);
            foreach (var control in Columns[i].Controls)
            {
                if (edits.Has(control))
                {
                    knobs.Draw(card.CutTop(rowHeight), control);
                }
            }
        }
    }

    private void DescribeHint(Box line)
    {
        if (processor.Values[ParameterId.Faults] is > 0 and var faults)
        {
            var box = line.CutRight(90, gap: 8);
            ui.Explain(box, "Something went wrong inside the plugin. Each time, it ended its notes and listened afresh.");
            var style = Theme.Aside with { Colour = Theme.Bad, IsBold = true };
            ui.Canvas.Text(box, Phrase.Of($"{faults} {(faults == 1 ? "fault" : "faults")}"), style, Align.Right);
        }

        ui.Canvas.Text(line, ui.Hint ?? UsualHint, Theme.Aside with { Points = 12, Colour = ui.Hint is null ? Theme.Faint : Theme.Dim });
    }
}
