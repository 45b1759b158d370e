using System.Numerics;
using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>IComponent: one audio bus and one event bus each way, and the saved state.</summary>
internal static unsafe class Vst3Component
{
    private const int MidiChannels = 16;

    public static ComponentTable Table => new()
    {
        Base = Vst3Instance.PluginBase,
        GetControllerClassId = &GetControllerClassId,
        SetIoMode = &SetIoMode,
        GetBusCount = &GetBusCount,
        GetBusInfo = &GetBusInfo,
        GetRoutingInfo = &GetRoutingInfo,
        ActivateBus = &ActivateBus,
        SetActive = &SetActive,
        SetState = &SetState,
        GetState = &GetState,
    };

    public static bool HasBus(MediaType type, BusDirection direction, int index) =>
        index == 0 && type is MediaType.Audio or MediaType.Event && direction is BusDirection.Input or BusDirection.Output;

    [UnmanagedCallersOnly]
    private static int GetControllerClassId(void* self, Guid* classId) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int SetIoMode(void* self, int mode) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int GetBusCount(void* self, MediaType type, BusDirection direction) => HasBus(type, direction, 0) ? 1 : 0;

    [UnmanagedCallersOnly]
    private static int GetBusInfo(void* self, MediaType type, BusDirection direction, int index, BusInfo* info)
    {
        if (info is null || !HasBus(type, direction, index))
        {
            return Result.InvalidArgument;
        }

        var (name, channels) = type == MediaType.Event ? (direction == BusDirection.Input ? "control" : "Notes out", MidiChannels)
            : direction == BusDirection.Input ? ("Audio in", BitOperations.PopCount(Vst3Instance.Of(self).InputSpeakers))
            : ("Audio out", BitOperations.PopCount(Vst3Instance.Of(self).OutputSpeakers));
        *info = new() { MediaType = type, Direction = direction, ChannelCount = channels, Flags = BusInfo.DefaultActive };
        CText.Write(name, info->Name, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetRoutingInfo(void* self, void* input, void* output) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int ActivateBus(void* self, MediaType type, BusDirection direction, int index, byte isActive) =>
        HasBus(type, direction, index) ? Result.Ok : Result.InvalidArgument;

    // A host may go on after setupProcessing has refused its rate. It then gets its audio, and no notes.
    [UnmanagedCallersOnly]
    private static int SetActive(void* self, byte isActive)
    {
        var instance = Vst3Instance.Of(self);
        return Result.From(isActive == 0 || instance.Processor.TryActivate(instance.SampleRateHz) || !instance.CanHearRate);
    }

    // A host that knows the controller to be the same object may not call its setComponentState.
    [UnmanagedCallersOnly]
    private static int SetState(void* self, StreamTable** stream)
    {
        var instance = Vst3Instance.Of(self);
        if (!SavedState.TryLoad(instance.Processor.Values, new Vst3Stream(stream, isWritten: false)))
        {
            return Result.False;
        }

        foreach (var control in ParameterTable.Controls)
        {
            instance.Edits.Values[control.Id] = instance.Processor.Values[control.Id];
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetState(void* self, StreamTable** stream) =>
        Result.From(SavedState.TrySave(Vst3Instance.Of(self).Processor.Values, new Vst3Stream(stream, isWritten: true)));
}
