using System.Runtime.InteropServices;
using RealtimePitch.Dsp;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>One object that is component, processor and controller at once.</summary>
internal sealed unsafe class Vst3Instance() : Vst3Object(Interfaces)
{
    private static readonly (Guid Id, nint Table)[] Interfaces =
    [
        (Uid.Component, (nint)Permanent.Copy(Vst3Component.Table)),
        (Uid.PluginBase, (nint)Permanent.Copy(PluginBase)),
        (Uid.AudioProcessor, (nint)Permanent.Copy(Vst3Audio.Table)),
        (Uid.ProcessContextRequirements, (nint)Permanent.Copy(Vst3Audio.ContextTable)),
        (Uid.EditController, (nint)Permanent.Copy(Vst3Controller.Table)),
        (Uid.MidiMapping, (nint)Permanent.Copy(Vst3Midi.MappingTable)),
        (Uid.UnitInfo, (nint)Permanent.Copy(Vst3Midi.UnitTable)),
    ];

    /// <summary>The controller's values of the parameters that stand for pedals, by controller.</summary>
    private readonly byte[] shownPedals = new byte[128];

    public static PluginBaseTable PluginBase => new() { Unknown = Unknown, Initialize = &Initialize, Terminate = &Terminate };

    public Processor Processor { get; } = new();

    public Vst3Edits Edits { get; } = new();

    /// <summary>A host makes a new view each time, which gets the last one's size.</summary>
    public EditorWindow? LastWindow { get; set; }

    public double SampleRateHz { get; set; } = 44_100;

    public bool CanHearRate => SampleRateHz is >= PitchEngine.MinSampleRateHz and <= PitchEngine.MaxSampleRateHz;

    public ulong InputSpeakers { get; set; } = Speakers.Stereo;

    public ulong OutputSpeakers { get; set; } = Speakers.Stereo;

    /// <summary>A new instance's interface, with one reference; null if it has no such interface.</summary>
    public static void* Create(Guid interfaceId) =>
        interfaceId == Uid.Unknown || Array.Exists(Interfaces, face => face.Id == interfaceId)
            ? new Vst3Instance().Find(interfaceId)
            : null;

    public static Vst3Instance Of(void* self) => Owner<Vst3Instance>(self);

    public double Shown(Parameter parameter) =>
        parameter.IsMeter ? Processor.Values[parameter.Id]
        : parameter.Id > Vst3Midi.Program ? shownPedals[parameter.Id - Vst3Midi.Program]
        : Edits.Values[parameter.Id == Vst3Midi.Program ? ParameterId.Preset : parameter.Id];

    public void Show(Parameter parameter, double value)
    {
        if (parameter.Id > Vst3Midi.Program)
        {
            shownPedals[parameter.Id - Vst3Midi.Program] = (byte)value;
        }
        else
        {
            Edits.Values[parameter.Id == Vst3Midi.Program ? ParameterId.Preset : parameter.Id] = value;
        }
    }

    protected override void Free() => Processor.Dispose();

    [UnmanagedCallersOnly]
    private static int Initialize(void* self, void* context) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int Terminate(void* self)
    {
        Of(self).Edits.SetHandler(null);
        return Result.Ok;
    }
}
