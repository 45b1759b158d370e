using System.Drawing;
using System.Runtime.InteropServices;
using static StbTrueTypeSharp.StbTrueType;

namespace RealtimePitch.Plugin.Drawing;

/// <summary>A character's pixels, placed from the pen on the baseline, and how far it moves the pen.</summary>
internal readonly record struct Glyph(Rectangle Bounds, nint Coverage, float AdvancePixels);

/// <summary>A weight of the built-in font. Each glyph is drawn once and kept for all windows, which use few sizes.</summary>
internal sealed unsafe class Typeface
{
    /// <summary>The places within a pixel at which a glyph may start; whole pixels would space small text unevenly.</summary>
    public const int Phases = 3;

    private readonly Dictionary<long, Glyph> glyphs = [];
    private readonly stbtt_fontinfo font;

    private Typeface(string name)
    {
        using var resource = typeof(Typeface).Assembly.GetManifestResourceStream(name)!;
        byte[] file = new byte[resource.Length];
        resource.ReadExactly(file);
        font = CreateFont(file, 0);
    }

    public static Typeface Medium { get; } = new("Inter-Medium.ttf");

    public static Typeface Bold { get; } = new("Inter-SemiBold.ttf");

    public Glyph GlyphOf(char character, int emPixels, int phase)
    {
        long key = ((long)emPixels << 24) | ((long)phase << 16) | character;
        lock (glyphs)
        {
            return glyphs.TryGetValue(key, out var glyph) ? glyph : glyphs[key] = Draw(character, emPixels, (float)phase / Phases);
        }
    }

    private Glyph Draw(char character, int emPixels, float shift)
    {
        float scale = stbtt_ScaleForMappingEmToPixels(font, emPixels);
        int left, top, right, bottom, advance, bearing;
        stbtt_GetCodepointHMetrics(font, character, &advance, &bearing);
        stbtt_GetCodepointBitmapBoxSubpixel(font, character, scale, scale, shift, 0, &left, &top, &right, &bottom);
        var bounds = Rectangle.FromLTRB(left, top, right, bottom);
        byte* coverage = (byte*)NativeMemory.AllocZeroed((nuint)(bounds.Width * bounds.Height));
        stbtt_MakeCodepointBitmapSubpixel(font, coverage, bounds.Width, bounds.Height, bounds.Width, scale, scale, shift, 0, character);

        // Pixels are mixed as they are stored, not as light, which would make light text on a dark ground too thin.
        foreach (ref byte share in new Span<byte>(coverage, bounds.Width * bounds.Height))
        {
            share = (byte)(255 * MathF.Pow(share / 255f, 0.8f));
        }

        return new(bounds, (nint)coverage, advance * scale);
    }
}
