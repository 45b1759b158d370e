#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Clap;

// The structures of CLAP's ext/audio-ports.h, audio-ports-config.h, note-ports.h, params.h, state.h, gui.h and timer-support.h, under
// their own names.

internal static class ClapSizes
{
    public const int Name = 256;
    public const int Path = 1024;
}

internal unsafe struct ClapAudioPortInfo
{
    public const uint IsMain = 1 << 0;

    public uint Id;
    public fixed byte Name[ClapSizes.Name];
    public uint Flags;
    public uint ChannelCount;
    public byte* PortType;
    public uint InPlacePair;
}

internal unsafe struct ClapPluginAudioPorts
{
    public delegate* unmanaged<ClapPlugin*, bool, uint> Count;
    public delegate* unmanaged<ClapPlugin*, uint, bool, ClapAudioPortInfo*, bool> Get;
}

internal unsafe struct ClapAudioPortsConfig
{
    public uint Id;
    public fixed byte Name[ClapSizes.Name];
    public uint InputPortCount;
    public uint OutputPortCount;
    public bool HasMainInput;
    public uint MainInputChannelCount;
    public byte* MainInputPortType;
    public bool HasMainOutput;
    public uint MainOutputChannelCount;
    public byte* MainOutputPortType;
}

internal unsafe struct ClapPluginAudioPortsConfig
{
    public delegate* unmanaged<ClapPlugin*, uint> Count;
    public delegate* unmanaged<ClapPlugin*, uint, ClapAudioPortsConfig*, bool> Get;
    public delegate* unmanaged<ClapPlugin*, uint, bool> Select;
}

[Flags]
internal enum ClapNoteDialect : uint
{
    Clap = 1 << 0,
    Midi = 1 << 1,
    MidiMpe = 1 << 2,
}

internal unsafe struct ClapNotePortInfo
{
    public uint Id;
    public ClapNoteDialect SupportedDialects;
    public ClapNoteDialect PreferredDialect;
    public fixed byte Name[ClapSizes.Name];
}

internal unsafe struct ClapPluginNotePorts
{
    public delegate* unmanaged<ClapPlugin*, bool, uint> Count;
    public delegate* unmanaged<ClapPlugin*, uint, bool, ClapNotePortInfo*, bool> Get;
}

internal unsafe struct ClapHostNotePorts
{
    public delegate* unmanaged<ClapHost*, ClapNoteDialect> SupportedDialects;
    public delegate* unmanaged<ClapHost*, uint, void> Rescan;
}

[Flags]
internal enum ClapParam : uint
{
    IsStepped = 1 << 0,
    IsReadonly = 1 << 3,
    IsBypass = 1 << 4,
    IsAutomatable = 1 << 5,
    IsEnum = 1 << 16,
}

internal unsafe struct ClapParamInfo
{
    public uint Id;
    public ClapParam Flags;
    public void* Cookie;
    public fixed byte Name[ClapSizes.Name];
    public fixed byte Module[ClapSizes.Path];
    public double MinValue;
    public double MaxValue;
    public double DefaultValue;
}

internal unsafe struct ClapPluginParams
{
    public delegate* unmanaged<ClapPlugin*, uint> Count;
    public delegate* unmanaged<ClapPlugin*, uint, ClapParamInfo*, bool> GetInfo;
    public delegate* unmanaged<ClapPlugin*, uint, double*, bool> GetValue;
    public delegate* unmanaged<ClapPlugin*, uint, double, byte*, uint, bool> ValueToText;
    public delegate* unmanaged<ClapPlugin*, uint, byte*, double*, bool> TextToValue;
    public delegate* unmanaged<ClapPlugin*, ClapInputEvents*, ClapOutputEvents*, void> Flush;
}

internal unsafe struct ClapHostParams
{
    public const uint RescanValues = 1 << 0;

    public delegate* unmanaged<ClapHost*, uint, void> Rescan;
    public delegate* unmanaged<ClapHost*, uint, uint, void> Clear;
    public delegate* unmanaged<ClapHost*, void> RequestFlush;
}

internal unsafe struct ClapPluginState
{
    public delegate* unmanaged<ClapPlugin*, ClapStream*, bool> Save;
    public delegate* unmanaged<ClapPlugin*, ClapStream*, bool> Load;
}

internal unsafe struct ClapWindow
{
    public byte* Api;
    public nint Ptr;
}

internal struct ClapGuiResizeHints
{
    public bool CanResizeHorizontally;
    public bool CanResizeVertically;
    public bool PreserveAspectRatio;
    public uint AspectRatioWidth;
    public uint AspectRatioHeight;
}

internal unsafe struct ClapPluginGui
{
    public delegate* unmanaged<ClapPlugin*, byte*, bool, bool> IsApiSupported;
    public delegate* unmanaged<ClapPlugin*, byte**, bool*, bool> GetPreferredApi;
    public delegate* unmanaged<ClapPlugin*, byte*, bool, bool> Create;
    public delegate* unmanaged<ClapPlugin*, void> Destroy;
    public delegate* unmanaged<ClapPlugin*, double, bool> SetScale;
    public delegate* unmanaged<ClapPlugin*, int*, int*, bool> GetSize;
    public delegate* unmanaged<ClapPlugin*, bool> CanResize;
    public delegate* unmanaged<ClapPlugin*, ClapGuiResizeHints*, bool> GetResizeHints;
    public delegate* unmanaged<ClapPlugin*, int*, int*, bool> AdjustSize;
    public delegate* unmanaged<ClapPlugin*, int, int, bool> SetSize;
    public delegate* unmanaged<ClapPlugin*, ClapWindow*, bool> SetParent;
    public delegate* unmanaged<ClapPlugin*, ClapWindow*, bool> SetTransient;
    public delegate* unmanaged<ClapPlugin*, byte*, void> SuggestTitle;
    public delegate* unmanaged<ClapPlugin*, bool> Show;
    public delegate* unmanaged<ClapPlugin*, bool> Hide;
}

internal unsafe struct ClapPluginTimerSupport
{
    public delegate* unmanaged<ClapPlugin*, uint, void> OnTimer;
}

internal unsafe struct ClapHostTimerSupport
{
    public delegate* unmanaged<ClapHost*, uint, uint*, bool> RegisterTimer;
    public delegate* unmanaged<ClapHost*, uint, bool> UnregisterTimer;
}
