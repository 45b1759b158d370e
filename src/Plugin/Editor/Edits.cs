using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The user's changes on their way to the host, each within a gesture that is always ended.</summary>
internal sealed class Edits(IEditorHost host)
{
    private Parameter? gripped;

    public ParameterValues Values => host.Values;

    public bool Has(Parameter control) => host.Has(control);

    /// <summary>A slider at its default shows what the preset makes of it.</summary>
    public double InForce(Parameter control) => Values[control.Id] == control.Default ? AtDefault(control) : Values[control.Id];

    /// <summary>Goes on with the control's gesture, or begins one.</summary>
    public void Drag(Parameter control, double value)
    {
        if (!ReferenceEquals(gripped, control))
        {
            LetGo();
            host.BeginGesture(gripped = control);
        }

        // The default itself would hand the control back to the preset.
        value = control.Nearest(Math.Round(value, control.Decimals));
        Change(control, value == control.Default && AtDefault(control) != value ? value + 1e-4 : value);
    }

    public void Set(Parameter control, double value)
    {
        if (control.Nearest(value) != InForce(control))
        {
            Drag(control, value);
            LetGo();
        }
    }

    public void Reset(Parameter control)
    {
        LetGo();
        host.BeginGesture(gripped = control);
        Change(control, control.Default);
        LetGo();
    }

    public void LetGo()
    {
        if (gripped is { } control)
        {
            gripped = null;
            host.EndGesture(control);
        }
    }

    private double AtDefault(Parameter control) =>
        control is { IsStepped: false, Setting: NumberSetting setting } ? Setup.PresetOf(Values)[setting] : control.Default;

    private void Change(Parameter control, double value)
    {
        if (value != Values[control.Id])
        {
            host.Change(control, Values[control.Id] = value);
        }
    }
}
