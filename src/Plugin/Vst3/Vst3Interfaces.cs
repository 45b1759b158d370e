#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Vst3;

// The interfaces of VST 3's pluginterfaces/vst that the plugin implements or calls.

internal unsafe struct ComponentTable
{
    public PluginBaseTable Base;
    public delegate* unmanaged<void*, Guid*, int> GetControllerClassId;
    public delegate* unmanaged<void*, int, int> SetIoMode;
    public delegate* unmanaged<void*, MediaType, BusDirection, int> GetBusCount;
    public delegate* unmanaged<void*, MediaType, BusDirection, int, BusInfo*, int> GetBusInfo;
    public delegate* unmanaged<void*, void*, void*, int> GetRoutingInfo;
    public delegate* unmanaged<void*, MediaType, BusDirection, int, byte, int> ActivateBus;
    public delegate* unmanaged<void*, byte, int> SetActive;
    public delegate* unmanaged<void*, StreamTable**, int> SetState;
    public delegate* unmanaged<void*, StreamTable**, int> GetState;
}

internal unsafe struct AudioProcessorTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, ulong*, int, ulong*, int, int> SetBusArrangements;
    public delegate* unmanaged<void*, BusDirection, int, ulong*, int> GetBusArrangement;
    public delegate* unmanaged<void*, int, int> CanProcessSampleSize;
    public delegate* unmanaged<void*, uint> GetLatencySamples;
    public delegate* unmanaged<void*, ProcessSetup*, int> SetupProcessing;
    public delegate* unmanaged<void*, byte, int> SetProcessing;
    public delegate* unmanaged<void*, ProcessData*, int> Process;
    public delegate* unmanaged<void*, uint> GetTailSamples;
}

internal unsafe struct ContextRequirementsTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, uint> GetProcessContextRequirements;
}

internal unsafe struct EditControllerTable
{
    public PluginBaseTable Base;
    public delegate* unmanaged<void*, StreamTable**, int> SetComponentState;
    public delegate* unmanaged<void*, StreamTable**, int> SetState;
    public delegate* unmanaged<void*, StreamTable**, int> GetState;
    public delegate* unmanaged<void*, int> GetParameterCount;
    public delegate* unmanaged<void*, int, ParameterInfo*, int> GetParameterInfo;
    public delegate* unmanaged<void*, uint, double, char*, int> GetParamStringByValue;
    public delegate* unmanaged<void*, uint, char*, double*, int> GetParamValueByString;
    public delegate* unmanaged<void*, uint, double, double> NormalizedParamToPlain;
    public delegate* unmanaged<void*, uint, double, double> PlainParamToNormalized;
    public delegate* unmanaged<void*, uint, double> GetParamNormalized;
    public delegate* unmanaged<void*, uint, double, int> SetParamNormalized;
    public delegate* unmanaged<void*, ComponentHandlerTable**, int> SetComponentHandler;
    public delegate* unmanaged<void*, byte*, void*> CreateView;
}

internal unsafe struct MidiMappingTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, int, short, short, uint*, int> GetMidiControllerAssignment;
}

internal unsafe struct UnitInfoTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<void*, int> GetUnitCount;
    public delegate* unmanaged<void*, int, UnitInfo*, int> GetUnitInfo;
    public delegate* unmanaged<void*, int> GetProgramListCount;
    public delegate* unmanaged<void*, int, ProgramListInfo*, int> GetProgramListInfo;
    public delegate* unmanaged<void*, int, int, char*, int> GetProgramName;
    public delegate* unmanaged<void*, int, int, byte*, char*, int> GetProgramInfo;
    public delegate* unmanaged<void*, int, int, int> HasProgramPitchNames;
    public delegate* unmanaged<void*, int, int, short, char*, int> GetProgramPitchName;
    public delegate* unmanaged<void*, int> GetSelectedUnit;
    public delegate* unmanaged<void*, int, int> SelectUnit;
    public delegate* unmanaged<void*, MediaType, BusDirection, int, int, int*, int> GetUnitByBus;
    public delegate* unmanaged<void*, int, int, StreamTable**, int> SetUnitProgramData;
}

internal unsafe struct EventListTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<EventListTable**, int> GetEventCount;
    public delegate* unmanaged<EventListTable**, int, Vst3Event*, int> GetEvent;
    public delegate* unmanaged<EventListTable**, Vst3Event*, int> AddEvent;
}

internal unsafe struct ValueQueueTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<ValueQueueTable**, uint> GetParameterId;
    public delegate* unmanaged<ValueQueueTable**, int> GetPointCount;
    public delegate* unmanaged<ValueQueueTable**, int, int*, double*, int> GetPoint;
    public delegate* unmanaged<ValueQueueTable**, int, double, int*, int> AddPoint;
}

internal unsafe struct ParameterChangesTable
{
    public UnknownTable Unknown;
    public delegate* unmanaged<ParameterChangesTable**, int> GetParameterCount;
    public delegate* unmanaged<ParameterChangesTable**, int, ValueQueueTable**> GetParameterData;
    public delegate* unmanaged<ParameterChangesTable**, uint*, int*, ValueQueueTable**> AddParameterData;
}
