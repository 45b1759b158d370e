#pragma warning disable CS0649 // Hosts fill these structures.

using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Clap;

// The structures of CLAP's events.h, under their own names.

internal enum ClapEventType : ushort
{
    NoteOn = 0,
    NoteOff = 1,
    NoteExpression = 4,
    ParamValue = 5,
    ParamGestureBegin = 7,
    ParamGestureEnd = 8,
    Midi = 10,
}

internal struct ClapEventHeader
{
    public const ushort CoreSpace = 0;

    public uint Size;
    public uint Time;
    public ushort SpaceId;
    public ClapEventType Type;
    public uint Flags;
}

internal struct ClapEventNote
{
    public ClapEventHeader Header;
    public int NoteId;
    public short PortIndex;
    public short Channel;
    public short Key;
    public double Velocity;
}

internal struct ClapEventNoteExpression
{
    public const int Tuning = 2;
    public const int Brightness = 5;
    public const int Pressure = 6;

    public ClapEventHeader Header;
    public int ExpressionId;
    public int NoteId;
    public short PortIndex;
    public short Channel;
    public short Key;
    public double Value;
}

internal unsafe struct ClapEventParamValue
{
    public ClapEventHeader Header;
    public uint ParamId;
    public void* Cookie;
    public int NoteId;
    public short PortIndex;
    public short Channel;
    public short Key;
    public double Value;
}

internal struct ClapEventParamGesture
{
    public ClapEventHeader Header;
    public uint ParamId;
}

[Flags]
internal enum ClapTransport : uint
{
    HasTempo = 1 << 0,
    HasBeatsTimeline = 1 << 1,
    HasTimeSignature = 1 << 3,
    IsPlaying = 1 << 4,
}

internal struct ClapEventTransport
{
    /// <summary>Places are in quarter notes, as fixed-point numbers.</summary>
    public const long BeatTimeFactor = 1L << 31;

    public ClapEventHeader Header;
    public ClapTransport Flags;
    public long SongPosBeats;
    public long SongPosSeconds;
    public double Tempo;
    public double TempoInc;
    public long LoopStartBeats;
    public long LoopEndBeats;
    public long LoopStartSeconds;
    public long LoopEndSeconds;
    public long BarStart;
    public int BarNumber;
    public ushort TsigNum;
    public ushort TsigDenom;
}

internal struct ClapEventMidi
{
    public ClapEventHeader Header;
    public ushort PortIndex;
    public MidiMessage Data;
}

internal unsafe struct ClapInputEvents
{
    public void* Ctx;
    public delegate* unmanaged<ClapInputEvents*, uint> Size;
    public delegate* unmanaged<ClapInputEvents*, uint, ClapEventHeader*> Get;
}

internal unsafe struct ClapOutputEvents
{
    public void* Ctx;
    public delegate* unmanaged<ClapOutputEvents*, ClapEventHeader*, bool> TryPush;
}
