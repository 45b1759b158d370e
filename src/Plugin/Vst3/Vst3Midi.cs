using System.Runtime.InteropServices;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>
/// IMidiMapping and IUnitInfo. VST 3 has no events for controllers and program changes: the host turns them into parameters, which here
/// follow the table's. The presets are the list of programs.
/// </summary>
internal static unsafe class Vst3Midi
{
    /// <summary>Another name for Preset, which cannot bear the flag itself: hosts hide a parameter that does.</summary>
    public const ParameterId Program = (ParameterId)1000;

    private const ParameterId Sustain = Program + Controls.SustainController;
    private const ParameterId Freeze = Program + Controls.FreezeController;
    private const int RootUnit = 0;
    private const int NoParent = -1;

    public static Parameter[] Parameters { get; } =
    [
        ParameterTable.Of(ParameterId.Preset) with { Id = Program, Name = "Factory preset" },
        new(Sustain, "", "Sustain pedal", 0, 127, 0),
        new(Freeze, "", "Freeze pedal", 0, 127, 0),
    ];

    public static MidiMappingTable MappingTable => new() { Unknown = Vst3Object.Unknown, GetMidiControllerAssignment = &GetAssignment };

    public static UnitInfoTable UnitTable => new()
    {
        Unknown = Vst3Object.Unknown,
        GetUnitCount = &One,
        GetUnitInfo = &GetUnitInfo,
        GetProgramListCount = &One,
        GetProgramListInfo = &GetProgramListInfo,
        GetProgramName = &GetProgramName,
        GetProgramInfo = &GetProgramInfo,
        HasProgramPitchNames = &HasProgramPitchNames,
        GetProgramPitchName = &GetProgramPitchName,
        GetSelectedUnit = &GetSelectedUnit,
        SelectUnit = &SelectUnit,
        GetUnitByBus = &GetUnitByBus,
        SetUnitProgramData = &SetUnitProgramData,
    };

    /// <summary>One of the table's parameters, or one of these.</summary>
    public static Parameter? Find(uint id) => (ParameterId)id switch
    {
        Program => Parameters[0],
        Sustain => Parameters[1],
        Freeze => Parameters[2],
        _ => ParameterTable.Find(id),
    };

    /// <summary>The message that a value stands for, if the parameter is one of these.</summary>
    public static MidiMessage? MessageFor(Parameter parameter, double value) =>
        parameter.Id == Program ? new((byte)MidiStatus.Program, (byte)value, 0)
        : parameter.Id > Program ? new((byte)MidiStatus.Control, (byte)(parameter.Id - Program), (byte)value)
        : null;

    [UnmanagedCallersOnly]
    private static int GetAssignment(void* self, int bus, short channel, short controller, uint* id)
    {
        if (id is null || bus != 0 || controller is not (Controls.SustainController or Controls.FreezeController))
        {
            return Result.False;
        }

        *id = (uint)Program + (uint)controller;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int One(void* self) => 1;

    [UnmanagedCallersOnly]
    private static int GetUnitInfo(void* self, int index, UnitInfo* info)
    {
        if (index != 0 || info is null)
        {
            return Result.InvalidArgument;
        }

        *info = new() { Id = RootUnit, ParentUnitId = NoParent, ProgramListId = (int)Program };
        CText.Write("Root", info->Name, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetProgramListInfo(void* self, int index, ProgramListInfo* info)
    {
        if (index != 0 || info is null)
        {
            return Result.InvalidArgument;
        }

        *info = new() { Id = (int)Program, ProgramCount = Settings.PresetNames.Count };
        CText.Write("Presets", info->Name, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetProgramName(void* self, int list, int index, char* name)
    {
        if (list != (int)Program || (uint)index >= Settings.PresetNames.Count || name is null)
        {
            return Result.InvalidArgument;
        }

        CText.Write(Settings.PresetNames[index], name, Vst3Text.Size);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetProgramInfo(void* self, int list, int index, byte* attribute, char* value) => Result.False;

    [UnmanagedCallersOnly]
    private static int HasProgramPitchNames(void* self, int list, int index) => Result.False;

    [UnmanagedCallersOnly]
    private static int GetProgramPitchName(void* self, int list, int index, short key, char* name) => Result.False;

    [UnmanagedCallersOnly]
    private static int GetSelectedUnit(void* self) => RootUnit;

    [UnmanagedCallersOnly]
    private static int SelectUnit(void* self, int unit) => Result.From(unit == RootUnit);

    [UnmanagedCallersOnly]
    private static int GetUnitByBus(void* self, MediaType type, BusDirection direction, int bus, int channel, int* unit)
    {
        if (unit is null || !Vst3Component.HasBus(type, direction, bus))
        {
            return Result.False;
        }

        *unit = RootUnit;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetUnitProgramData(void* self, int list, int index, StreamTable** data) => Result.NotImplemented;
}
