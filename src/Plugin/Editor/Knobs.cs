using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>A labelled control for any parameter, of the kind that suits its values. A double click on its label resets it.</summary>
internal sealed class Knobs(Ui ui, Edits edits, ValueField field, Menu menu)
{
    private const float LeastSegmentPadding = 8;

    /// <summary>Each list's words, as a button bears them.</summary>
    private static readonly string[][] Words =
    [
        .. ParameterTable.All.Select(parameter => parameter is { IsList: true, IsKey: false }
            ? parameter.Labels.OrderBy(label => label.Key).Select(label => Capitalise(label.Value)).ToArray()
            : []),
    ];

    public static string[] WordsOf(Parameter control) => Words[control.Index];

    /// <summary>The width that it asks for in a row; 0 for a slider, which takes what is left.</summary>
    public float WidthOf(Parameter control) => WordsOf(control).Length switch
    {
        0 => control.IsStepped ? 124 : 0,
        <= 3 => ui.WidthOf(WordsOf(control)) + (20 * WordsOf(control).Length),
        _ => 124,
    };

    public void Draw(Box box, Parameter control)
    {
        ui.Explain(box, control.Help);
        if (ui.WheelSteps != 0 && ui.IsOver(box))
        {
            double step = control.Unit == "dB" ? 1 : Math.Pow(10, -control.Decimals);
            edits.Set(control, edits.InForce(control) + (ui.WheelSteps * step));
        }

        var label = box.CutTop(Theme.LabelHeight);
        var (body, words) = (box.CutTop(Theme.ControlHeight), WordsOf(control));
        if (!control.IsStepped)
        {
            field.Draw(label.CutRight(64), control, withUnit: true, Align.Right);
            Slider(body, control);
        }
        else if (words.Length == 0)
        {
            Stepper(body, control);
        }
        else if (words.Length > 4 || ui.WidthOf(words) + (LeastSegmentPadding * words.Length) > body.Width)
        {
            menu.DrawButton(body, control);
        }
        else if (ui.Segments(body, words, (int)(edits.InForce(control) - control.Least)) is >= 0 and int pressed)
        {
            edits.Set(control, control.Least + pressed);
        }

        ui.Canvas.Text(label.Inset(2, 0), control.Name, Theme.Label);
        if (ui.IsDoubleClick && ui.IsPressed(label))
        {
            edits.Reset(control);
        }
    }

    /// <summary>Lets the pointer drag a value along a track.</summary>
    public void Slide(Box grip, Box track, Parameter control, double leftValue)
    {
        if (ui.IsDoubleClick && ui.IsPressed(grip))
        {
            edits.Reset(control);
        }
        else if (!ui.IsDoubleClick && ui.IsHeld(grip))
        {
            double share = (ui.Pointer.X - track.Left) / track.Width;
            edits.Drag(control, share <= 0 ? control.Least : double.Lerp(leftValue, control.Most, share));
        }
    }

    private static string Capitalise(string word) => word == "mpe" ? "MPE" : char.ToUpperInvariant(word[0]) + word[1..];

    private void Slider(Box box, Parameter control)
    {
        var track = Box.Around(box.MiddleX, box.MiddleY, box.Width - 20, 4);
        Slide(box, track, control, control.Least);
        float x = track.Left + (track.Width * (float)((edits.InForce(control) - control.Least) / (control.Most - control.Least)));
        ui.Canvas.Fill(track.Inset(-8, 0), Theme.Rule, 2);
        ui.Canvas.Fill(new(track.Left - 8, track.Top, x - track.Left + 8, track.Height), Theme.Faint, 2);
        float size = ui.IsOver(box) ? 20 : 18;
        ui.Canvas.Fill(Box.Around(x, track.MiddleY, size, size), Theme.Ink, size);
    }

    private void Stepper(Box box, Parameter control)
    {
        ui.Canvas.Fill(box, Theme.Well, Theme.Radius);
        bool isWide = box.Width > 160;
        double value = edits.InForce(control);
        int step = (ui.Button(box.CutRight(34), "+") ? 1 : 0) - (ui.Button(box.CutLeft(34), "−") ? 1 : 0);
        if (step != 0)
        {
            edits.Set(control, value + step);
        }

        field.Draw(box.Inset(2, 4), control, withUnit: isWide, Align.Middle);
    }
}
