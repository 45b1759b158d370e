using RealtimePitch.Plugin.Editor;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>The controller's values, and the host's IComponentHandler, which takes the editor's changes to the processor.</summary>
internal sealed unsafe class Vst3Edits : IEditorHost
{
    private ComponentHandlerTable** handler;

    /// <summary>The controller's own copy. The host sets it on its own clock, so it must not reach the processor.</summary>
    public ParameterValues Values { get; } = new();

    public void SetHandler(ComponentHandlerTable** next)
    {
        _ = next is null ? 0 : (*next)->Unknown.AddRef(next);
        _ = handler is null ? 0 : (*handler)->Unknown.Release(handler);
        handler = next;
    }

    public bool Has(Parameter control) => true;

    public void BeginGesture(Parameter control) => _ = handler is null ? 0 : (*handler)->BeginEdit(handler, (uint)control.Id);

    public void Change(Parameter control, double value) =>
        _ = handler is null ? 0 : (*handler)->PerformEdit(handler, (uint)control.Id, control.ToNormalized(value));

    public void EndGesture(Parameter control) => _ = handler is null ? 0 : (*handler)->EndEdit(handler, (uint)control.Id);
}
