using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>The bundle's UIs. Controls go through the host's ports; the take is read from the instance itself.</summary>
internal sealed unsafe class Lv2Editor : IEditorHost
{
    private static readonly Lv2UiDescriptor* Descriptors =
        Permanent.Copy<Lv2UiDescriptor>([Describe(Lv2Ports.Mono), Describe(Lv2Ports.Stereo)]);
    private static readonly Lv2UiIdle* Idling = Permanent.Copy(new Lv2UiIdle { Idle = &Idle });
    private static readonly Lv2UiResize* Resizing = Permanent.Copy(new Lv2UiResize { UiResize = &Resize });

    private readonly Lv2Instance instance;
    private readonly EditorWindow window;
    private readonly delegate* unmanaged<void*, uint, uint, uint, float*, void> write;
    private readonly void* controller;
    private readonly Lv2UiTouch* touch;

    private Lv2Editor(Lv2Instance instance, nint write, void* controller, Lv2Feature** features)
    {
        (this.instance, window) = (instance, new(instance.Processor, this));
        this.write = (delegate* unmanaged<void*, uint, uint, uint, float*, void>)write;
        this.controller = controller;
        touch = (Lv2UiTouch*)Lv2Uris.Feature(features, "http://lv2plug.in/ns/extensions/ui#touch"u8);
        foreach (var control in ParameterTable.Controls)
        {
            Values[control.Id] = instance.Processor.Values[control.Id];
        }

        window.Follow(instance.LastWindow);
        instance.LastWindow = window;
        var option = (Lv2Option*)Lv2Uris.Feature(features, "http://lv2plug.in/ns/ext/options#options"u8);
        for (; option is not null && option->Key != 0; option++)
        {
            if (option->Key == instance.Uris.ScaleFactor && option->Type == instance.Uris.Float)
            {
                window.SetScale(*(float*)option->Value);
            }
        }
    }

    public ParameterValues Values { get; } = new();

    [UnmanagedCallersOnly(EntryPoint = "rtpitch_lv2ui_descriptor")]
    public static Lv2UiDescriptor* GetDescriptor(uint index)
    {
        try
        {
            return index < 2 && EditorWindow.IsSupported ? Descriptors + index : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    public bool Has(Parameter control) => instance.Ports.PortOf(control) >= 0;

    public void BeginGesture(Parameter control) => Touch(control, true);

    public void Change(Parameter control, double value)
    {
        float written = (float)Lv2Ports.Translate(control, value);
        write(controller, (uint)instance.Ports.PortOf(control), sizeof(float), 0, &written);
    }

    public void EndGesture(Parameter control) => Touch(control, false);

    private static Lv2UiDescriptor Describe(Lv2Ports ports) => new()
    {
        Uri = Permanent.Text(ports.EditorUri),
        Instantiate = &Instantiate,
        Cleanup = &Cleanup,
        PortEvent = &PortEvent,
        ExtensionData = &ExtensionData,
    };

    [UnmanagedCallersOnly]
    private static nint Instantiate(
        Lv2UiDescriptor* descriptor, byte* pluginUri, byte* bundlePath, nint write, void* controller, nint* widget, Lv2Feature** features)
    {
        nint access = (nint)Lv2Uris.Feature(features, "http://lv2plug.in/ns/ext/instance-access"u8);
        if (access == 0 || write == 0 || widget is null)
        {
            return 0;
        }

        var editor = new Lv2Editor(Handle.Target<Lv2Instance>(access), write, controller, features);
        *widget = editor.window.Open((nint)Lv2Uris.Feature(features, "http://lv2plug.in/ns/extensions/ui#parent"u8));
        var resize = (Lv2UiResize*)Lv2Uris.Feature(features, "http://lv2plug.in/ns/extensions/ui#resize"u8);
        _ = resize is null || *widget == 0 ? 0 : resize->UiResize(resize->Handle, editor.window.Pixels.Width, editor.window.Pixels.Height);
        return *widget == 0 ? 0 : Handle.To(editor);
    }

    [UnmanagedCallersOnly]
    private static void Cleanup(nint handle)
    {
        Handle.Target<Lv2Editor>(handle).window.Close();
        Handle.Free(handle);
    }

    [UnmanagedCallersOnly]
    private static void PortEvent(nint handle, uint changed, uint bytes, uint format, float* value)
    {
        var editor = Handle.Target<Lv2Editor>(handle);
        foreach (var (port, parameter) in editor.instance.Ports.Parameters)
        {
            if (port == changed && format == 0 && bytes == sizeof(float))
            {
                editor.Values[parameter.Id] = Lv2Ports.Translate(parameter, *value);
            }
        }
    }

    [UnmanagedCallersOnly]
    private static void* ExtensionData(byte* uri) =>
        CText.Read(uri).SequenceEqual("http://lv2plug.in/ns/extensions/ui#idleInterface"u8) ? Idling
        : CText.Read(uri).SequenceEqual("http://lv2plug.in/ns/extensions/ui#resize"u8) ? (void*)Resizing
        : null;

    [UnmanagedCallersOnly]
    private static int Idle(nint handle)
    {
        var editor = Handle.Target<Lv2Editor>(handle);
        if (editor.instance.TakeRecall() is >= 0 and int preset)
        {
            editor.Change(ParameterTable.Of(ParameterId.Preset), editor.Values[ParameterId.Preset] = preset);
        }

        editor.window.Tick();
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int Resize(nint handle, int width, int height)
    {
        if (handle != 0)
        {
            Handle.Target<Lv2Editor>(handle).window.Resize(new(width, height));
        }

        return 0;
    }

    private void Touch(Parameter control, bool isGrabbed)
    {
        if (touch is not null)
        {
            touch->Touch(touch->Handle, (uint)instance.Ports.PortOf(control), isGrabbed);
        }
    }
}
