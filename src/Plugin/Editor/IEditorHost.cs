using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>What a format does for the editor, on the host's main thread. The changes of one gesture are one step of undo.</summary>
internal interface IEditorHost
{
    /// <summary>The controls as the host has them.</summary>
    ParameterValues Values { get; }

    /// <summary>Whether the format has this parameter.</summary>
    bool Has(Parameter control);

    void BeginGesture(Parameter control);

    /// <summary>Tells the host of a value that is already in <see cref="Values"/>.</summary>
    void Change(Parameter control, double value);

    void EndGesture(Parameter control);
}
