#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Clap;

// The structures of CLAP's version.h, host.h, plugin.h, plugin-factory.h, process.h, audio-buffer.h and stream.h, under their own
// names. Every bool is C's, of one byte.

internal struct ClapVersion
{
    public uint Major;
    public uint Minor;
    public uint Revision;
}

internal unsafe struct ClapHost
{
    public ClapVersion ClapVersion;
    public void* HostData;
    public byte* Name;
    public byte* Vendor;
    public byte* Url;
    public byte* Version;
    public delegate* unmanaged<ClapHost*, byte*, void*> GetExtension;
    public delegate* unmanaged<ClapHost*, void> RequestRestart;
    public delegate* unmanaged<ClapHost*, void> RequestProcess;
    public delegate* unmanaged<ClapHost*, void> RequestCallback;
}

internal unsafe struct ClapPluginDescriptor
{
    public ClapVersion ClapVersion;
    public byte* Id;
    public byte* Name;
    public byte* Vendor;
    public byte* Url;
    public byte* ManualUrl;
    public byte* SupportUrl;
    public byte* Version;
    public byte* Description;
    public byte** Features;
}

internal unsafe struct ClapPlugin
{
    public ClapPluginDescriptor* Desc;
    public nint PluginData;
    public delegate* unmanaged<ClapPlugin*, bool> Init;
    public delegate* unmanaged<ClapPlugin*, void> Destroy;
    public delegate* unmanaged<ClapPlugin*, double, uint, uint, bool> Activate;
    public delegate* unmanaged<ClapPlugin*, void> Deactivate;
    public delegate* unmanaged<ClapPlugin*, bool> StartProcessing;
    public delegate* unmanaged<ClapPlugin*, void> StopProcessing;
    public delegate* unmanaged<ClapPlugin*, void> Reset;
    public delegate* unmanaged<ClapPlugin*, ClapProcess*, int> Process;
    public delegate* unmanaged<ClapPlugin*, byte*, void*> GetExtension;
    public delegate* unmanaged<ClapPlugin*, void> OnMainThread;
}

internal unsafe struct ClapPluginFactory
{
    public delegate* unmanaged<ClapPluginFactory*, uint> GetPluginCount;
    public delegate* unmanaged<ClapPluginFactory*, uint, ClapPluginDescriptor*> GetPluginDescriptor;
    public delegate* unmanaged<ClapPluginFactory*, ClapHost*, byte*, ClapPlugin*> CreatePlugin;
}

internal unsafe struct ClapProcess
{
    public const int Error = 0;
    public const int Continue = 1;

    public long SteadyTime;
    public uint FramesCount;
    public ClapEventTransport* Transport;
    public ClapAudioBuffer* AudioInputs;
    public ClapAudioBuffer* AudioOutputs;
    public uint AudioInputsCount;
    public uint AudioOutputsCount;
    public ClapInputEvents* InEvents;
    public ClapOutputEvents* OutEvents;
}

internal unsafe struct ClapAudioBuffer
{
    public float** Data32;
    public double** Data64;
    public uint ChannelCount;
    public uint Latency;
    public ulong ConstantMask;
}

/// <summary>Both clap_istream and clap_ostream, whose one function reads or writes.</summary>
internal unsafe struct ClapStream
{
    public void* Ctx;
    public delegate* unmanaged<ClapStream*, void*, ulong, long> Transfer;
}
