using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>A value that a click lets the user type anew. Enter or a click elsewhere takes it, and Escape leaves it.</summary>
internal sealed class ValueField(Ui ui, Edits edits)
{
    private readonly char[] typed = new char[24];
    private Parameter? edited;
    private int length;
    private bool isRefused;

    public bool IsTyping => edited is not null;

    public void Draw(Box box, Parameter control, bool withUnit, Align align)
    {
        if (ui.IsPressed(box) && ui.IsDoubleClick)
        {
            edits.Reset(control);
        }
        else if (ui.IsPressed(box))
        {
            (edited, length, isRefused) = (control, 0, false);
        }

        var text = control.Format(edits.InForce(control), withUnit, stackalloc char[ParameterText.MostChars]);
        if (!ReferenceEquals(edited, control))
        {
            ui.Canvas.Text(box, text, Theme.Aside with { Colour = ui.IsOver(box) ? Theme.Good : Theme.Ink, IsBold = true }, align);
            return;
        }

        ui.Hint = isRefused ? "That is none of its values. Type another, or press Escape." : "Type a value, and press Enter.";
        ui.Canvas.Frame(box, isRefused ? Theme.Bad : Theme.Good, Theme.Ground, 4);
        var style = Theme.Aside with { Colour = length == 0 ? Theme.Faint : Theme.Ink };
        float end = ui.Canvas.Text(box.Inset(5, 0), length == 0 ? text : typed.AsSpan(0, length), style);
        ui.Canvas.Fill(Box.Around(length == 0 ? box.Left + 4 : Math.Min(end + 1, box.Right - 3), box.MiddleY, 1, 13), Theme.Ink);
    }

    public void Type(char key)
    {
        isRefused = false;
        if (key == '\r')
        {
            isRefused = !TryTake();
            edited = isRefused ? edited : null;
        }
        else if (key == '\e')
        {
            edited = null;
        }
        else if (key == '\b')
        {
            length = Math.Max(0, length - 1);
        }
        else if (!char.IsControl(key) && length < typed.Length)
        {
            typed[length++] = key;
        }
    }

    public void Leave()
    {
        TryTake();
        edited = null;
    }

    private bool TryTake()
    {
        if (edited?.Parse(typed.AsSpan(0, length)) is not { } value)
        {
            return length == 0;
        }

        edits.Set(edited, value);
        return true;
    }
}
