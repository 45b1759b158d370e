using RealtimePitch.Plugin.Drawing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>
/// What the editor's parts share while they describe a frame. There are no widget objects: a part draws itself, and in the same breath
/// asks whether the pointer has acted on what it drew.
/// </summary>
internal sealed class Ui(Canvas canvas)
{
    public Canvas Canvas { get; } = canvas;

    public long NowMs { get; set; }

    /// <summary>In points; NaN while the pointer is elsewhere.</summary>
    public (float X, float Y) Pointer { get; set; } = (float.NaN, float.NaN);

    /// <summary>Where the button went down; NaN while it is up.</summary>
    public (float X, float Y) Grip { get; set; } = (float.NaN, float.NaN);

    /// <summary>Whether this frame is that of a press.</summary>
    public bool IsPress { get; set; }

    public bool IsDoubleClick { get; set; }

    /// <summary>Notches in this frame; up is positive.</summary>
    public int WheelSteps { get; set; }

    /// <summary>Whether a menu lies over what is being drawn.</summary>
    public bool IsCovered { get; set; }

    /// <summary>For the line at the bottom: what the thing under the pointer does.</summary>
    public string? Hint { get; set; }

    public bool IsDown => !float.IsNaN(Grip.X);

    public bool IsOver(Box box) => !IsCovered && (IsDown ? box.Contains(Grip.X, Grip.Y) : box.Contains(Pointer.X, Pointer.Y));

    public bool IsHeld(Box box) => IsDown && IsOver(box);

    public bool IsPressed(Box box) => IsPress && IsOver(box);

    public void Explain(Box box, string? hint) => Hint = IsOver(box) ? hint : Hint;

    /// <summary>Returns whether it is pressed.</summary>
    public bool Button(Box box, ReadOnlySpan<char> text, uint colour = Theme.Raised, bool isEnabled = true)
    {
        uint fill = !isEnabled ? Shape.Mix(Theme.Panel, Theme.Raised, 128) : IsOver(box) ? Theme.Lit(colour) : colour;
        uint ink = !isEnabled ? Theme.Faint : colour == Theme.Good ? Theme.Ground : Theme.Ink;
        Canvas.Fill(box, fill, Theme.Radius);
        Canvas.Text(box, text, Theme.Body with { Colour = ink, IsBold = colour == Theme.Good }, Align.Middle);
        return isEnabled && IsPressed(box);
    }

    /// <summary>Joined buttons of which one is chosen. Returns the one that is pressed, or -1.</summary>
    public int Segments(Box box, ReadOnlySpan<string> words, int chosen)
    {
        var (pressed, room, padding) = (-1, box, (box.Width - WidthOf(words)) / words.Length);
        for (int i = 0; i < words.Length; i++)
        {
            var segment = room.CutLeft(Canvas.WidthOf(words[i], Theme.Aside) + padding);
            uint fill = i == chosen ? Theme.Chosen : IsOver(segment) ? Theme.Lit(Theme.Raised) : Theme.Raised;

            // Only the ends of the row are round.
            Canvas.ClipTo(segment with { Width = segment.Width - (i < words.Length - 1 ? 1 : 0) });
            Canvas.Fill(box, fill, Theme.Radius);
            Canvas.Text(segment, words[i], Theme.Aside with { Colour = i == chosen ? Theme.Ink : Theme.Dim }, Align.Middle);
            pressed = IsPressed(segment) ? i : pressed;
        }

        Canvas.ClipTo(Canvas.Whole);
        return pressed;
    }

    public float WidthOf(ReadOnlySpan<string> words)
    {
        float width = 0;
        foreach (string word in words)
        {
            width += Canvas.WidthOf(word, Theme.Aside);
        }

        return width;
    }
}
