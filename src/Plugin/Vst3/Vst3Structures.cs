#pragma warning disable CS0649 // Hosts fill these structures.

using System.Runtime.InteropServices;

namespace RealtimePitch.Plugin.Vst3;

// The structures of VST 3's pluginterfaces/vst.

internal enum MediaType
{
    Audio,
    Event,
}

internal enum BusDirection
{
    Input,
    Output,
}

internal static class Vst3Text
{
    public const int Size = 128;
}

internal static class Speakers
{
    public const ulong Mono = 1 << 19;
    public const ulong Stereo = 0b11;
}

internal unsafe struct BusInfo
{
    public const uint DefaultActive = 1 << 0;

    public MediaType MediaType;
    public BusDirection Direction;
    public int ChannelCount;
    public fixed char Name[Vst3Text.Size];
    public int BusType;
    public uint Flags;
}

internal struct ProcessSetup
{
    public const int Sample32 = 0;

    public int ProcessMode;
    public int SymbolicSampleSize;
    public int MaxSamplesPerBlock;
    public double SampleRate;
}

internal unsafe struct AudioBusBuffers
{
    public int NumChannels;
    public ulong SilenceFlags;
    public float** ChannelBuffers32;
}

internal unsafe struct ProcessData
{
    public int ProcessMode;
    public int SymbolicSampleSize;
    public int NumSamples;
    public int NumInputs;
    public int NumOutputs;
    public AudioBusBuffers* Inputs;
    public AudioBusBuffers* Outputs;
    public ParameterChangesTable** InputParameterChanges;
    public ParameterChangesTable** OutputParameterChanges;
    public EventListTable** InputEvents;
    public EventListTable** OutputEvents;
    public ProcessContext* ProcessContext;
}

/// <summary>Its chord and time code, at the end, are left out.</summary>
[StructLayout(LayoutKind.Sequential, Size = 112)]
internal struct ProcessContext
{
    public const uint Playing = 1 << 1;
    public const uint ProjectTimeMusicValid = 1 << 9;
    public const uint TempoValid = 1 << 10;
    public const uint BarPositionValid = 1 << 11;
    public const uint TimeSigValid = 1 << 13;

    /// <summary>For IProcessContextRequirements: the place and its bar line, the tempo, the metre and the transport's state.</summary>
    public const uint Needs = (1 << 2) | (1 << 3) | (1 << 6) | (1 << 7) | (1 << 10);

    public uint State;
    public double SampleRate;
    public long ProjectTimeSamples;
    public long SystemTime;
    public long ContinuousTimeSamples;
    public double ProjectTimeMusic;
    public double BarPositionMusic;
    public double CycleStartMusic;
    public double CycleEndMusic;
    public double Tempo;
    public int TimeSigNumerator;
    public int TimeSigDenominator;
}

internal unsafe struct UnitInfo
{
    public int Id;
    public int ParentUnitId;
    public fixed char Name[Vst3Text.Size];
    public int ProgramListId;
}

internal unsafe struct ProgramListInfo
{
    public int Id;
    public fixed char Name[Vst3Text.Size];
    public int ProgramCount;
}

[Flags]
internal enum ParameterTraits
{
    CanAutomate = 1 << 0,
    IsReadOnly = 1 << 1,
    IsList = 1 << 3,
    IsHidden = 1 << 4,
    IsProgramChange = 1 << 15,
    IsBypass = 1 << 16,
}

internal unsafe struct ParameterInfo
{
    public uint Id;
    public fixed char Title[Vst3Text.Size];
    public fixed char ShortTitle[Vst3Text.Size];
    public fixed char Units[Vst3Text.Size];
    public int StepCount;
    public double DefaultNormalizedValue;
    public int UnitId;
    public ParameterTraits Flags;
}

internal enum Vst3EventType : ushort
{
    NoteOn = 0,
    NoteOff = 1,
    PolyPressure = 3,
    NoteExpressionValue = 4,
    LegacyMidiCcOut = 65535,
}

[StructLayout(LayoutKind.Explicit, Size = 48)]
internal struct Vst3Event
{
    [FieldOffset(0)] public int BusIndex;
    [FieldOffset(4)] public int SampleOffset;
    [FieldOffset(8)] public double PpqPosition;
    [FieldOffset(16)] public ushort Flags;
    [FieldOffset(18)] public Vst3EventType Type;
    [FieldOffset(24)] public NoteOnEvent NoteOn;
    [FieldOffset(24)] public NoteOffEvent NoteOff;
    [FieldOffset(24)] public PolyPressureEvent PolyPressure;
    [FieldOffset(24)] public NoteExpressionValueEvent NoteExpressionValue;
    [FieldOffset(24)] public LegacyMidiCcOutEvent MidiCcOut;
}

internal struct NoteOnEvent
{
    public short Channel;
    public short Pitch;
    public float Tuning;
    public float Velocity;
    public int Length;
    public int NoteId;
}

internal struct NoteOffEvent
{
    public short Channel;
    public short Pitch;
    public float Velocity;
    public int NoteId;
    public float Tuning;
}

internal struct PolyPressureEvent
{
    public short Channel;
    public short Pitch;
    public float Pressure;
    public int NoteId;
}

internal struct NoteExpressionValueEvent
{
    public const uint TuningTypeId = 2;
    public const uint BrightnessTypeId = 5;

    /// <summary>The tuning's range from 0 to 1, whose middle is the key itself.</summary>
    public const double TuningSemitones = 240;

    public uint TypeId;
    public int NoteId;
    public double Value;
}

internal struct LegacyMidiCcOutEvent
{
    public const byte AfterTouch = 128;
    public const byte PitchBend = 129;
    public const byte ProgramChange = 130;

    public byte ControlNumber;
    public byte Channel;
    public byte Value;
    public byte Value2;
}
