using System.Drawing;

namespace RealtimePitch.Plugin.Drawing;

internal enum ShapeKind
{
    Box,
    Line,
    Glyph,
}

/// <summary>One thing to paint, in pixels. Colours and pixels are 0xRRGGBB.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Bounds">The pixels that it may touch.</param>
/// <param name="Colour">Its colour.</param>
/// <param name="From">A box's or a glyph's top left corner, or a line's start.</param>
/// <param name="To">The opposite corner, or the line's end.</param>
/// <param name="Radius">That of a box's corners, or half a line's thickness.</param>
/// <param name="Coverage">A glyph's rows of bytes.</param>
internal readonly unsafe record struct Shape(
    ShapeKind Kind, Rectangle Bounds, uint Colour, PointF From, PointF To, float Radius, nint Coverage = 0)
{
    /// <summary>Paints what of it lies in an area, whose pixels are given row by row.</summary>
    public void Paint(Rectangle area, Span<uint> pixels)
    {
        var part = Rectangle.Intersect(Bounds, area);
        for (int y = part.Top; y < part.Bottom; y++)
        {
            var row = pixels.Slice(((y - area.Top) * area.Width) + part.Left - area.Left, part.Width);
            switch (Kind)
            {
                case ShapeKind.Box:
                    PaintBox(row, part.Left, y);
                    break;
                case ShapeKind.Line:
                    PaintLine(row, part.Left, y);
                    break;
                default:
                    PaintGlyph(row, part.Left, y);
                    break;
            }
        }
    }

    /// <summary>The colour that lies a share of the way, in 256ths, from one to another.</summary>
    public static uint Mix(uint from, uint to, uint share) =>
        ((((from & 0xFF00FF) * (256 - share)) + ((to & 0xFF00FF) * share)) >> 8 & 0xFF00FF)
        | ((((from & 0xFF00) * (256 - share)) + ((to & 0xFF00) * share)) >> 8 & 0xFF00);

    private void PaintBox(Span<uint> row, int left, int y)
    {
        float down = Math.Max(From.Y + Radius - y - 0.5f, y + 0.5f - To.Y + Radius);
        if (down <= 0)
        {
            row.Fill(Colour);
            return;
        }

        int first = Math.Clamp((int)MathF.Ceiling(From.X + Radius) - left, 0, row.Length);
        int end = Math.Clamp((int)(To.X - Radius) - left, first, row.Length);
        row[first..end].Fill(Colour);
        for (int i = first > 0 ? 0 : end; i < row.Length; i = i + 1 == first ? end : i + 1)
        {
            float across = Math.Max(0, Math.Max(From.X + Radius - left - i - 0.5f, left + i + 0.5f - To.X + Radius));
            Cover(ref row[i], across, down);
        }
    }

    private void PaintLine(Span<uint> row, int left, int y)
    {
        float runX = To.X - From.X, runY = To.Y - From.Y, perLength = 1 / ((runX * runX) + (runY * runY) + 1e-6f);
        for (int i = 0; i < row.Length; i++)
        {
            float across = left + i + 0.5f - From.X, down = y + 0.5f - From.Y;
            float along = float.ClampNative(((across * runX) + (down * runY)) * perLength, 0, 1);
            Cover(ref row[i], across - (along * runX), down - (along * runY));
        }
    }

    private void PaintGlyph(Span<uint> row, int left, int y)
    {
        byte* coverage = (byte*)Coverage + ((y - (int)From.Y) * (int)(To.X - From.X)) + left - (int)From.X;
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = Mix(row[i], Colour, coverage[i] + ((uint)coverage[i] >> 7));
        }
    }

    /// <summary>Colours a pixel as far as it lies within the radius of a point, which smooths the edge.</summary>
    private void Cover(ref uint pixel, float across, float down)
    {
        float share = Radius + 0.5f - MathF.Sqrt((across * across) + (down * down));
        if (share > 0)
        {
            pixel = Mix(pixel, Colour, share >= 1 ? 256 : (uint)(256 * share));
        }
    }
}
