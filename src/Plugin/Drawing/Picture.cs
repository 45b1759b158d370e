using System.Drawing;
using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Drawing;

/// <summary>Where a picture is shown.</summary>
internal interface IScreen
{
    /// <summary>Shows an area's pixels, given row by row as 0xRRGGBB.</summary>
    void Show(Rectangle area, ReadOnlySpan<uint> pixels);
}

/// <summary>
/// One frame's shapes. Each tile of the window has a hash of the shapes that touch it, and is painted and shown only when that changes.
/// So everything can be described anew for every frame, and only what moves costs time. Its memory is native, and leaves no garbage.
/// </summary>
internal sealed unsafe class Picture : IDisposable
{
    public const int MostSidePixels = 8192;

    /// <summary>Shapes beyond these are left out of the frame.</summary>
    private const int MostShapes = 16_384;
    private const int TileWidth = 32;
    private const int TileHeight = 16;
    private const int MostTiles = MostSidePixels / TileWidth * (MostSidePixels / TileHeight);

    /// <summary>An area of this many tiles fits the processor's cache, and the smallest request that an X server must take.</summary>
    private const int MostTilesInArea = 31;

    private readonly Shape* shapes = (Shape*)NativeMemory.Alloc(MostShapes, (nuint)sizeof(Shape));
    private readonly int* shapesInRow = (int*)NativeMemory.Alloc(MostShapes, sizeof(int));
    private readonly Tile* tiles = (Tile*)NativeMemory.Alloc(MostTiles, (nuint)sizeof(Tile));
    private readonly uint* pixels = (uint*)NativeMemory.Alloc(MostTilesInArea * TileWidth * TileHeight, sizeof(uint));
    private int shapeCount;
    private int columns;
    private int rows;

    public Size Size { get; private set; }

    public void Resize(Size size)
    {
        Size = new(Math.Clamp(size.Width, 1, MostSidePixels), Math.Clamp(size.Height, 1, MostSidePixels));
        (columns, rows) = (((Size.Width - 1) / TileWidth) + 1, ((Size.Height - 1) / TileHeight) + 1);
        Forget();
    }

    /// <summary>The screen has lost what it was shown.</summary>
    public void Forget() => new Span<Tile>(tiles, columns * rows).Clear();

    public void Clear() => shapeCount = 0;

    public void Add(in Shape shape)
    {
        var bounds = Rectangle.Intersect(shape.Bounds, new(default, Size));
        if (bounds.Width > 0 && bounds.Height > 0 && shapeCount < MostShapes)
        {
            shapes[shapeCount++] = shape with { Bounds = bounds };
        }
    }

    public void ShowChanges(IScreen screen)
    {
        HashTiles();
        for (int row = 0; row < rows; row++)
        {
            var line = new Span<Tile>(tiles + (row * columns), columns);
            int inRow = -1;
            for (int first = 0, end; first < columns; first = end + (end == first ? 1 : 0))
            {
                for (end = first; end < columns && end - first < MostTilesInArea && line[end].Hash != line[end].ShownHash; end++)
                {
                    line[end].ShownHash = line[end].Hash;
                }

                if (end > first)
                {
                    inRow = inRow < 0 ? FindShapesIn(row) : inRow;
                    var area = new Rectangle(first * TileWidth, row * TileHeight, (end - first) * TileWidth, TileHeight);
                    Paint(Rectangle.Intersect(area, new(default, Size)), inRow, screen);
                }
            }
        }
    }

    public void Dispose()
    {
        NativeMemory.Free(shapes);
        NativeMemory.Free(shapesInRow);
        NativeMemory.Free(tiles);
        NativeMemory.Free(pixels);
    }

    private static ulong Hash(ulong hash, ulong next) => ulong.RotateLeft((hash ^ next) * 0x9E3779B97F4A7C15, 29);

    private void HashTiles()
    {
        foreach (ref var tile in new Span<Tile>(tiles, columns * rows))
        {
            tile.Hash = 1;
        }

        foreach (ref var shape in new Span<Shape>(shapes, shapeCount))
        {
            ulong hash = 0;
            foreach (ulong word in MemoryMarshal.Cast<Shape, ulong>(new ReadOnlySpan<Shape>(in shape)))
            {
                hash = Hash(hash, word);
            }

            for (int row = shape.Bounds.Top / TileHeight; row * TileHeight < shape.Bounds.Bottom; row++)
            {
                for (int column = shape.Bounds.Left / TileWidth; column * TileWidth < shape.Bounds.Right; column++)
                {
                    ref var tile = ref tiles[(row * columns) + column];
                    tile.Hash = Hash(tile.Hash, hash);
                }
            }
        }
    }

    private int FindShapesIn(int row)
    {
        int count = 0;
        for (int i = 0; i < shapeCount; i++)
        {
            if (shapes[i].Bounds.Top < (row + 1) * TileHeight && shapes[i].Bounds.Bottom > row * TileHeight)
            {
                shapesInRow[count++] = i;
            }
        }

        return count;
    }

    private void Paint(Rectangle area, int inRow, IScreen screen)
    {
        var painted = new Span<uint>(pixels, area.Width * area.Height);
        foreach (int index in new Span<int>(shapesInRow, inRow))
        {
            if (shapes[index].Bounds.IntersectsWith(area))
            {
                shapes[index].Paint(area, painted);
            }
        }

        screen.Show(area, painted);
    }

    private struct Tile
    {
        public ulong Hash;
        public ulong ShownHash;
    }
}
