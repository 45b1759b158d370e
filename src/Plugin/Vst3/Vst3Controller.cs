using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>IEditController. It has no state of its own.</summary>
internal static unsafe class Vst3Controller
{
    public static EditControllerTable Table => new()
    {
        Base = Vst3Instance.PluginBase,
        SetComponentState = &SetComponentState,
        SetState = &NoState,
        GetState = &NoState,
        GetParameterCount = &GetParameterCount,
        GetParameterInfo = &GetParameterInfo,
        GetParamStringByValue = &GetParamStringByValue,
        GetParamValueByString = &GetParamValueByString,
        NormalizedParamToPlain = &NormalizedParamToPlain,
        PlainParamToNormalized = &PlainParamToNormalized,
        GetParamNormalized = &GetParamNormalized,
        SetParamNormalized = &SetParamNormalized,
        SetComponentHandler = &SetComponentHandler,
        CreateView = &CreateView,
    };

    [UnmanagedCallersOnly]
    private static int SetComponentState(void* self, StreamTable** stream) =>
        Result.From(SavedState.TryLoad(Vst3Instance.Of(self).Edits.Values, new Vst3Stream(stream, isWritten: false)));

    [UnmanagedCallersOnly]
    private static int NoState(void* self, StreamTable** stream) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int GetParameterCount(void* self) => Vst3Block.MostQueues;

    [UnmanagedCallersOnly]
    private static int GetParameterInfo(void* self, int index, ParameterInfo* info)
    {
        if (info is null || (uint)index >= Vst3Block.MostQueues)
        {
            return Result.InvalidArgument;
        }

        var parameter = ParameterTable.At((uint)index) ?? Vst3Midi.Parameters[index - ParameterTable.All.Length];
        *info = new()
        {
            Id = (uint)parameter.Id,
            StepCount = parameter.Steps,
            DefaultNormalizedValue = parameter.ToNormalized(parameter.Default),
            Flags = parameter.Id switch
            {
                Vst3Midi.Program => ParameterTraits.IsProgramChange | ParameterTraits.IsList,
                > Vst3Midi.Program => ParameterTraits.IsHidden,
                ParameterId.Bypass => ParameterTraits.CanAutomate | ParameterTraits.IsBypass,
                _ => (parameter.IsMeter ? ParameterTraits.IsReadOnly : ParameterTraits.CanAutomate)
                    | (parameter.IsList ? ParameterTraits.IsList : 0),
            },
        };
        CText.Write(parameter.Name, info->Title, Vst3Text.Size);
        CText.Write(parameter.Name, info->ShortTitle, Vst3Text.Size);
        CText.Write(parameter.Unit, info->Units, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetParamStringByValue(void* self, uint id, double fraction, char* text)
    {
        if (text is null || Vst3Midi.Find(id) is not { } parameter)
        {
            return Result.InvalidArgument;
        }

        var shown = parameter.Format(parameter.FromNormalized(fraction), withUnit: false, stackalloc char[ParameterText.MostChars]);
        CText.Write(shown, text, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetParamValueByString(void* self, uint id, char* text, double* fraction)
    {
        if (fraction is null || Vst3Midi.Find(id) is not { } parameter || parameter.Parse(CText.Read(text)) is not { } value)
        {
            return Result.False;
        }

        *fraction = parameter.ToNormalized(value);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static double NormalizedParamToPlain(void* self, uint id, double fraction) =>
        Vst3Midi.Find(id)?.FromNormalized(fraction) ?? fraction;

    [UnmanagedCallersOnly]
    private static double PlainParamToNormalized(void* self, uint id, double value) =>
        Vst3Midi.Find(id)?.ToNormalized(value) ?? value;

    [UnmanagedCallersOnly]
    private static double GetParamNormalized(void* self, uint id) =>
        Vst3Midi.Find(id) is { } parameter ? parameter.ToNormalized(Vst3Instance.Of(self).Shown(parameter)) : 0;

    [UnmanagedCallersOnly]
    private static int SetParamNormalized(void* self, uint id, double fraction)
    {
        if (Vst3Midi.Find(id) is not { } parameter)
        {
            return Result.InvalidArgument;
        }

        Vst3Instance.Of(self).Show(parameter, parameter.FromNormalized(fraction));
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetComponentHandler(void* self, ComponentHandlerTable** handler)
    {
        Vst3Instance.Of(self).Edits.SetHandler(handler);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static void* CreateView(void* self, byte* name) =>
        EditorWindow.IsSupported && CText.Read(name).SequenceEqual("editor"u8)
            ? new Vst3View(Vst3Instance.Of(self)).Find(Uid.PlugView)
            : null;
}
