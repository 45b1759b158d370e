using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Takes;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Clap;

/// <summary>The extensions clap.gui and clap.timer-support. Gestures reach the host with its next block or flush.</summary>
internal sealed unsafe class ClapEditor : IEditorHost, IDisposable
{
    public static readonly ClapPluginGui* Gui = Permanent.Copy(new ClapPluginGui
    {
        IsApiSupported = &IsApiSupported,
        GetPreferredApi = &GetPreferredApi,
        Create = &Create,
        Destroy = &Destroy,
        SetScale = &SetScale,
        GetSize = &GetSize,
        CanResize = &CanResize,
        GetResizeHints = &GetResizeHints,
        AdjustSize = &AdjustSize,
        SetSize = &SetSize,
        SetParent = &SetParent,
        SetTransient = &SetTransient,
        SuggestTitle = &SuggestTitle,
        Show = &Show,
        Hide = &Hide,
    });

    public static readonly ClapPluginTimerSupport* Timers = Permanent.Copy(new ClapPluginTimerSupport { OnTimer = &OnTimer });

    private static readonly byte* Api = Permanent.Text(OperatingSystem.IsWindows() ? "win32" : "x11");

    /// <summary>If the host takes none of this many, the oldest are lost. The values themselves are already in force.</summary>
    private readonly History<Edit> edits = new(1024);
    private readonly ClapInstance instance;
    private readonly EditorWindow window;
    private long sentEdits;
    private uint? timer;

    public ClapEditor(ClapInstance instance) => (this.instance, window) = (instance, new(instance.Processor, this));

    public ParameterValues Values => instance.Processor.Values;

    private ClapHostTimerSupport* HostTimers => (ClapHostTimerSupport*)instance.HostExtension("clap.timer-support"u8);

    public bool Has(Parameter control) => true;

    public void BeginGesture(Parameter control) => Queue(new(ClapEventType.ParamGestureBegin, control.Id));

    public void Change(Parameter control, double value) => Queue(new(ClapEventType.ParamValue, control.Id, value));

    public void EndGesture(Parameter control) => Queue(new(ClapEventType.ParamGestureEnd, control.Id));

    /// <summary>At the start of a block or a flush.</summary>
    public void SendEdits(in ClapBlock block)
    {
        for (sentEdits = Math.Max(sentEdits, edits.First); edits.TryRead(sentEdits, out var edit); sentEdits++)
        {
            var (type, id, value) = edit;
            if (!(type == ClapEventType.ParamValue ? block.TrySendValue(0, id, value) : block.TrySendGesture(type, id)))
            {
                return;
            }
        }
    }

    public void Dispose()
    {
        Close();
        edits.Dispose();
    }

    private static ClapEditor Of(ClapPlugin* plugin) => ClapInstance.Of(plugin).Editor;

    private static bool IsOurs(byte* api, bool isFloating) => !isFloating && CText.Read(api).SequenceEqual(CText.Read(Api));

    // This must not depend on the host's timers, since Qtractor asks through a scanning host that has none.
    [UnmanagedCallersOnly]
    private static bool IsApiSupported(ClapPlugin* plugin, byte* api, bool isFloating) => IsOurs(api, isFloating);

    [UnmanagedCallersOnly]
    private static bool Create(ClapPlugin* plugin, byte* api, bool isFloating) =>
        IsOurs(api, isFloating) && (!EditorWindow.NeedsTicks || Of(plugin).HostTimers is not null);

    [UnmanagedCallersOnly]
    private static bool GetPreferredApi(ClapPlugin* plugin, byte** api, bool* isFloating)
    {
        *api = Api;
        *isFloating = false;
        return true;
    }

    [UnmanagedCallersOnly]
    private static void Destroy(ClapPlugin* plugin) => Of(plugin).Close();

    [UnmanagedCallersOnly]
    private static bool SetScale(ClapPlugin* plugin, double scale)
    {
        Of(plugin).window.SetScale(scale);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool GetSize(ClapPlugin* plugin, int* width, int* height)
    {
        var size = Of(plugin).window.Pixels;
        (*width, *height) = (size.Width, size.Height);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool CanResize(ClapPlugin* plugin) => true;

    [UnmanagedCallersOnly]
    private static bool GetResizeHints(ClapPlugin* plugin, ClapGuiResizeHints* hints)
    {
        *hints = new() { CanResizeHorizontally = true, CanResizeVertically = true };
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool AdjustSize(ClapPlugin* plugin, int* width, int* height)
    {
        var size = Of(plugin).window.Fit(new(*width, *height));
        (*width, *height) = (size.Width, size.Height);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool SetSize(ClapPlugin* plugin, int width, int height)
    {
        Of(plugin).window.Resize(new(width, height));
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool SetParent(ClapPlugin* plugin, ClapWindow* parent) =>
        parent is not null && Of(plugin).window.Open(parent->Ptr) != 0 && Of(plugin).SetTicking(true);

    [UnmanagedCallersOnly]
    private static bool SetTransient(ClapPlugin* plugin, ClapWindow* parent) => false;

    [UnmanagedCallersOnly]
    private static void SuggestTitle(ClapPlugin* plugin, byte* title)
    {
    }

    [UnmanagedCallersOnly]
    private static bool Show(ClapPlugin* plugin) => Of(plugin).window.View is not null && Of(plugin).SetTicking(true);

    [UnmanagedCallersOnly]
    private static bool Hide(ClapPlugin* plugin) => Of(plugin).SetTicking(false);

    [UnmanagedCallersOnly]
    private static void OnTimer(ClapPlugin* plugin, uint id) => Of(plugin).window.Tick();

    private void Queue(Edit edit)
    {
        edits.Add(edit);
        instance.RequestFlush();
    }

    private void Close()
    {
        SetTicking(false);
        window.Close();
    }

    private bool SetTicking(bool isWanted)
    {
        if (!isWanted && timer is { } id)
        {
            timer = null;
            window.View?.Rest();
            HostTimers->UnregisterTimer(instance.Host, id);
        }
        else if (isWanted && timer is null && EditorWindow.NeedsTicks)
        {
            timer = HostTimers is not null && HostTimers->RegisterTimer(instance.Host, EditorWindow.FrameMs, &id) ? id : null;
            return timer is not null;
        }

        return true;
    }

    private readonly record struct Edit(ClapEventType Type, ParameterId Id, double Value = 0);
}
