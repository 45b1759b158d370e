using System.Drawing;

namespace RealtimePitch.Plugin.Drawing;

internal enum Align
{
    Left,
    Middle,
    Right,
}

internal readonly record struct TextStyle(float Points, uint Colour, bool IsBold = false)
{
    /// <summary>In spaced capitals, as for a label.</summary>
    public bool IsCapitals { get; init; }
}

/// <summary>Describes a frame in points, for a picture in pixels.</summary>
internal sealed class Canvas(Picture picture)
{
    private const float CapitalHeightEms = 0.727f;
    private const float LineEms = 1.45f;

    private Rectangle clip;

    /// <summary>Pixels to a point.</summary>
    public float Scale { get; set; } = 1;

    public Box Whole => new(0, 0, picture.Size.Width / Scale, picture.Size.Height / Scale);

    public void Begin(uint ground)
    {
        picture.Clear();
        ClipTo(Whole);
        Fill(Whole, ground);
    }

    public void ClipTo(Box box) => clip = Pixels(box);

    public void Fill(Box box, uint colour, float radius = 0)
    {
        var bounds = Pixels(box);
        float radiusPixels = Math.Min(radius * Scale, Math.Min(bounds.Width, bounds.Height) / 2f);
        Add(new(ShapeKind.Box, bounds, colour, bounds.Location, new(bounds.Right, bounds.Bottom), radiusPixels));
    }

    public void Frame(Box box, uint edge, uint inside, float radius)
    {
        Fill(box, edge, radius);
        Fill(box.Inset(1, 1), inside, radius - 1);
    }

    public void Line(float fromX, float fromY, float toX, float toY, uint colour, float thickness)
    {
        PointF from = new(fromX * Scale, fromY * Scale), to = new(toX * Scale, toY * Scale);
        float radius = thickness * Scale / 2;
        var bounds = Rectangle.FromLTRB(
            (int)(Math.Min(from.X, to.X) - radius), (int)(Math.Min(from.Y, to.Y) - radius),
            (int)(Math.Max(from.X, to.X) + radius) + 1, (int)(Math.Max(from.Y, to.Y) + radius) + 1);
        Add(new(ShapeKind.Line, bounds, colour, from, to, radius));
    }

    public float WidthOf(ReadOnlySpan<char> text, TextStyle style) => Write(text, style, 0, baseline: null) / Scale;

    /// <summary>One line, whose capitals are midway up the box and which is cut off at its sides. Returns where it ends.</summary>
    public float Text(Box box, ReadOnlySpan<char> text, TextStyle style, Align align = Align.Left)
    {
        float spare = align == Align.Left ? 0 : Math.Max(0, box.Width - WidthOf(text, style));
        var outer = clip;
        clip = Rectangle.Intersect(clip, Pixels(box.Inset(-1, -style.Points)));
        int baseline = (int)MathF.Round((box.MiddleY + (style.Points * CapitalHeightEms / 2)) * Scale);
        float end = Write(text, style, (box.Left + (align == Align.Middle ? spare / 2 : spare)) * Scale, baseline);
        clip = outer;
        return end / Scale;
    }

    /// <summary>As many lines as it takes, cut off the top of the room.</summary>
    public void Paragraph(ref Box room, ReadOnlySpan<char> text, TextStyle style, Align align = Align.Left)
    {
        while (!text.IsEmpty)
        {
            int end = 0;
            for (float width = 0; end < text.Length;)
            {
                int next = text[(end + 1)..].IndexOf(' ') is >= 0 and int space ? end + 1 + space : text.Length;
                if ((width += WidthOf(text[end..next], style)) > room.Width && end > 0)
                {
                    break;
                }

                end = next;
            }

            Text(room.CutTop(style.Points * LineEms), text[..end], style, align);
            text = text[end..].TrimStart();
        }
    }

    private float Write(ReadOnlySpan<char> text, TextStyle style, float pen, int? baseline)
    {
        var face = style.IsBold ? Typeface.Bold : Typeface.Medium;
        int emPixels = (int)MathF.Round(style.Points * Scale);
        foreach (char character in text)
        {
            int place = baseline is null ? 0 : (int)MathF.Round(Math.Max(0, pen) * Typeface.Phases);
            var glyph = face.GlyphOf(style.IsCapitals ? char.ToUpperInvariant(character) : character, emPixels, place % Typeface.Phases);
            if (baseline is { } y)
            {
                var bounds = glyph.Bounds with { X = glyph.Bounds.X + (place / Typeface.Phases), Y = glyph.Bounds.Y + y };
                Add(new(ShapeKind.Glyph, bounds, style.Colour, bounds.Location, new(bounds.Right, bounds.Bottom), 0, glyph.Coverage));
            }

            pen += glyph.AdvancePixels + (style.IsCapitals ? 0.07f * emPixels : 0);
        }

        return pen;
    }

    private Rectangle Pixels(Box box) => Rectangle.FromLTRB(Pixel(box.Left), Pixel(box.Top), Pixel(box.Right), Pixel(box.Bottom));

    private int Pixel(float points) => (int)MathF.Floor((points * Scale) + 0.5f);

    private void Add(in Shape shape) => picture.Add(shape with { Bounds = Rectangle.Intersect(shape.Bounds, clip) });
}
