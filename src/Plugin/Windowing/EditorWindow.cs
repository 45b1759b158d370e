using System.Drawing;
using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Windowing;

/// <summary>A window system's child window, which passes its input to the editor.</summary>
internal interface IChildWindow : IScreen, IDisposable
{
    /// <summary>Some hosts close an editor by only hiding the window around it.</summary>
    bool IsSeen { get; }

    void Resize(Size pixels);

    /// <summary>Passes on the input that has been waiting, where it does not come by itself.</summary>
    void Poll();

    /// <summary>After a frame's pixels.</summary>
    void Flush();

    /// <summary>Takes the keyboard, or gives it back to the host.</summary>
    void TakeKeys(bool isTaken);

    /// <summary>Drags a file for as long as the button stays down.</summary>
    void Drag(string path);
}

/// <summary>
/// An instance's editor as every format drives it, on the host's main thread. While it is closed it is only a size. Nothing here throws.
/// </summary>
internal sealed class EditorWindow(Processor processor, IEditorHost host)
{
    public const int FrameMs = 40;

    private static readonly SizeF LeastPoints = new(860, 590);
    private static readonly Lazy<float> SystemScale = new(() => OperatingSystem.IsWindows() ? Win32Window.Scale() : X11Window.Scale());

    private SizeF points = new(900, 620);
    private float? hostScale;
    private IChildWindow? window;
    private long drawnMs;
    private bool hasKeys;
    private bool isBusy;
    private bool isCloseWanted;

    /// <summary>Elsewhere the host shows its own panel.</summary>
    public static bool IsSupported => OperatingSystem.IsLinux() || OperatingSystem.IsWindows();

    /// <summary>On X11 the host must call <see cref="Tick"/>; a Windows window has a timer of its own.</summary>
    public static bool NeedsTicks => !OperatingSystem.IsWindows();

    public EditorView? View { get; private set; }

    public Size Pixels => Fit(Size.Round(points * Scale));

    public Size LeastPixels => Size.Round(LeastPoints * Scale);

    /// <summary>In quarters, which bounds the sizes of text that are ever drawn.</summary>
    private float Scale => Math.Clamp(MathF.Round(4 * (hostScale ?? SystemScale.Value)) / 4, 1, 4);

    /// <summary>The nearest size that the editor can have.</summary>
    public Size Fit(Size pixels) => new(
        Math.Clamp(pixels.Width, LeastPixels.Width, Picture.MostSidePixels),
        Math.Clamp(pixels.Height, LeastPixels.Height, Picture.MostSidePixels));

    /// <summary>Takes the size that an earlier editor was left at.</summary>
    public void Follow(EditorWindow? earlier) => (points, hostScale) = (earlier?.points ?? points, earlier?.hostScale);

    public void SetScale(double scale)
    {
        hostScale = scale > 0 ? (float)scale : hostScale;
        Resize(Pixels);
    }

    public void Resize(Size pixels)
    {
        points = (SizeF)Fit(pixels) / Scale;
        View?.Resize(Pixels, Scale);
        window?.Resize(Pixels);
    }

    /// <summary>Returns the new window, or 0 if there can be none. With no parent it stands alone.</summary>
    public nint Open(nint parent)
    {
        Close();
        try
        {
            View = new(processor, host);
            View.Resize(Pixels, Scale);
            nint handle;
            window = OperatingSystem.IsWindows()
                ? new Win32Window(this, parent, out handle)
                : new X11Window(this, (uint)parent, out handle);
            return handle;
        }
        catch (Exception)
        {
            Close();
            return 0;
        }
    }

    public void Close()
    {
        // A host may close the editor from within a call that the editor has made.
        isCloseWanted = isBusy;
        if (!isBusy)
        {
            (var closed, var view, window, View, hasKeys) = (window, View, null, null, false);
            closed?.Dispose();
            view?.Dispose();
        }
    }

    /// <summary>Takes the input and draws a frame, unless it is too soon for another.</summary>
    public void Tick()
    {
        Use(0, static (self, _) => self.window!.Poll());
        if (Environment.TickCount64 - drawnMs >= FrameMs * 3 / 4)
        {
            Draw();
        }
    }

    public void Draw() => Use(0, static (self, _) =>
    {
        if (!self.window!.IsSeen)
        {
            self.View!.Rest();
        }
        else if (self.View!.Draw(self.drawnMs = Environment.TickCount64, self.window) is { } dragged)
        {
            self.window.Drag(dragged);
        }

        self.window.Flush();
    });

    /// <summary>For a host that passes keys on itself. False unless a value is being typed: the key is then the host's.</summary>
    public bool TryType(char key)
    {
        bool isTaken = View is { IsTyping: true } && key != 0;
        Use(isTaken ? key : '\0', static (self, key) => self.View!.Type(key));
        return isTaken;
    }

    /// <summary>Runs something on the open editor, and keeps its faults from the host.</summary>
    public void Use<T>(T argument, Action<EditorWindow, T> action)
    {
        if (window is null || isBusy)
        {
            return;
        }

        try
        {
            isBusy = true;
            action(this, argument);
            if (hasKeys != View!.IsTyping)
            {
                window.TakeKeys(hasKeys = View.IsTyping);
            }
        }
        catch (Exception)
        {
            processor.CountFault();
        }

        isBusy = false;
        if (isCloseWanted)
        {
            Close();
        }
    }
}
