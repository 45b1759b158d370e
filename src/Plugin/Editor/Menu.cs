using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>A button that opens a parameter's list over everything else.</summary>
internal sealed class Menu(Ui ui, Edits edits)
{
    private const float RowHeight = 28;
    private const float Padding = 5;

    private Parameter? listed;
    private Box button;

    public bool IsOpen => listed is not null;

    public void DrawButton(Box box, Parameter control)
    {
        if (ui.Button(box, ""))
        {
            (listed, button, ui.IsPress) = (control, box, false);
        }

        var arrow = box.CutRight(30);
        ui.Canvas.Text(box.CutRight(box.Width - 12), Knobs.WordsOf(control)[(int)(edits.InForce(control) - control.Least)], Theme.Body);
        ui.Canvas.Line(arrow.MiddleX - 5, arrow.MiddleY - 2, arrow.MiddleX - 1, arrow.MiddleY + 2, Theme.Dim, 1.6f);
        ui.Canvas.Line(arrow.MiddleX + 3, arrow.MiddleY - 2, arrow.MiddleX - 1, arrow.MiddleY + 2, Theme.Dim, 1.6f);
    }

    public void DrawList()
    {
        if (listed is not { } control)
        {
            return;
        }

        string[] words = Knobs.WordsOf(control);
        float height = (words.Length * RowHeight) + (2 * Padding), lowestTop = ui.Canvas.Whole.Bottom - height - Padding;
        float top = button.Bottom < lowestTop || button.Top < height ? Math.Min(button.Bottom + 2, lowestTop) : button.Top - height - 2;
        var list = new Box(button.Left, top, Math.Max(button.Width, 160), height);
        ui.Canvas.Frame(list, Theme.Chosen, Theme.Raised, Theme.Radius);
        list = list.Inset(Padding, Padding);
        for (int i = 0; i < words.Length; i++)
        {
            var row = list.CutTop(RowHeight);
            ui.Canvas.Fill(row, ui.IsOver(row) ? Theme.Chosen : Theme.Raised, 5);
            bool isChosen = edits.InForce(control) == control.Least + i;
            ui.Canvas.Text(row.Inset(8, 0), words[i], Theme.Body with { Colour = isChosen ? Theme.Good : Theme.Ink });
            if (ui.IsPressed(row))
            {
                edits.Set(control, control.Least + i);
            }
        }

        // The press is used up, and must not take hold of what lay under the list.
        if (ui.IsPress)
        {
            (listed, ui.Grip) = (null, (float.NaN, float.NaN));
        }
    }
}
