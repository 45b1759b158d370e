namespace RealtimePitch.Plugin.Drawing;

/// <summary>A rectangle in points, which are pixels at a scale of 1.</summary>
internal readonly record struct Box(float Left, float Top, float Width, float Height)
{
    public float Right => Left + Width;

    public float Bottom => Top + Height;

    public float MiddleX => Left + (Width / 2);

    public float MiddleY => Top + (Height / 2);

    public static Box Around(float x, float y, float width, float height) => new(x - (width / 2), y - (height / 2), width, height);

    public bool Contains(float x, float y) => x >= Left && x < Right && y >= Top && y < Bottom;

    public Box Inset(float x, float y) => new(Left + x, Top + y, Width - (2 * x), Height - (2 * y));

    /// <summary>One of so many equal parts, side by side.</summary>
    public Box Column(int index, int count, float gap = 0) =>
        new(Left + (index * (Width + gap) / count), Top, ((Width + gap) / count) - gap, Height);
}

/// <summary>Lays out by cutting a piece, and a gap after it, off the side of what room is left.</summary>
internal static class Cuts
{
    public static Box CutLeft(this ref Box room, float width, float gap = 0)
    {
        var piece = room with { Width = width };
        room = room with { Left = room.Left + width + gap, Width = room.Width - width - gap };
        return piece;
    }

    public static Box CutRight(this ref Box room, float width, float gap = 0)
    {
        var piece = room with { Left = room.Right - width, Width = width };
        room = room with { Width = room.Width - width - gap };
        return piece;
    }

    public static Box CutTop(this ref Box room, float height, float gap = 0)
    {
        var piece = room with { Height = height };
        room = room with { Top = room.Top + height + gap, Height = room.Height - height - gap };
        return piece;
    }

    public static Box CutBottom(this ref Box room, float height, float gap = 0)
    {
        var piece = room with { Top = room.Bottom - height, Height = height };
        room = room with { Height = room.Height - height - gap };
        return piece;
    }
}
