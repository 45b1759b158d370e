using System.Drawing;
using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Tests.Hosts;

/// <summary>An editor with no window system: a screen in memory, a hand, and a host that notes each gesture.</summary>
internal sealed class Desk : IScreen, IEditorHost, IDisposable
{
    private const int FrameMs = 40;

    private readonly ScratchFolder folder = new();
    private readonly float[] block = new float[Host.RateHz * FrameMs / 1000];
    private readonly float scale;
    private long nowMs;

    public Desk(float scale = 1, int width = 900, int height = 620)
    {
        (this.scale, Size) = (scale, new((int)(width * scale), (int)(height * scale)));
        (Pixels, View) = (new uint[Size.Width * Size.Height], new(Host.Processor, this, Takes));
        View.Resize(Size, scale);
        Draw();
    }

    public Host Host { get; } = Host.Open(Format.Clap);

    public EditorView View { get; }

    public Size Size { get; }

    public uint[] Pixels { get; }

    public long ShownPixels { get; private set; }

    public string Takes => folder["takes"];

    public string? Dragged { get; private set; }

    /// <summary>Such as "(gate =-20 )".</summary>
    public string Gestures { get; set; } = "";

    public ParameterValues Values => Host.Processor.Values;

    public bool Has(Parameter control) => true;

    public void BeginGesture(Parameter control) => Gestures += $"({control.Symbol} ";

    public void Change(Parameter control, double value) => Gestures += $"={value} ";

    public void EndGesture(Parameter control) => Gestures += ")";

    public void Show(Rectangle area, ReadOnlySpan<uint> pixels)
    {
        ShownPixels += pixels.Length;
        for (int row = 0; row < area.Height; row++)
        {
            pixels.Slice(row * area.Width, area.Width).CopyTo(Pixels.AsSpan(((area.Y + row) * Size.Width) + area.X));
        }
    }

    public void Draw(long laterMs = FrameMs) => Dragged = View.Draw(nowMs += laterMs, this) ?? Dragged;

    /// <summary>Draws a frame for each 40 ms.</summary>
    public void Play(ReadOnlySpan<float> audio)
    {
        for (int count; (count = Math.Min(block.Length, audio.Length)) > 0; audio = audio[count..])
        {
            audio[..count].CopyTo(block);
            Host.Run(block.AsSpan(0, count), [], count);
            Draw();
        }
    }

    /// <summary>Presses at the first point, and lets go at the last.</summary>
    public void Drag(params (float X, float Y)[] points)
    {
        nowMs += 1000;
        Stroke(points);
    }

    public void Click((float X, float Y) point, string typed = "")
    {
        Drag(point);
        foreach (char key in typed)
        {
            View.Type(key);
        }
    }

    public void DoubleClick((float X, float Y) point)
    {
        Drag(point);
        Stroke(point);
    }

    public int Count(uint colour, Rectangle points) => Pixels
        .Where((pixel, at) => pixel == colour && points.Contains((int)(at % Size.Width / scale), (int)(at / Size.Width / scale))).Count();

    public void Dispose()
    {
        View.Dispose();
        Host.Dispose();
        folder.Dispose();
    }

    private void Stroke(params (float X, float Y)[] points)
    {
        foreach (var (index, (x, y)) in points.Index())
        {
            View.Move(x * scale, y * scale);
            if (index == 0)
            {
                View.Press(nowMs);
            }

            Draw();
        }

        View.Release();
        Draw();
    }
}
