#pragma warning disable CS0649 // Hosts fill these structures.

namespace RealtimePitch.Plugin.Clap;

// The structures of CLAP's factory/preset-discovery.h and ext/preset-load.h. The host's own are given only as far as they are used.

internal unsafe struct ClapPresetFactory
{
    public delegate* unmanaged<ClapPresetFactory*, uint> Count;
    public delegate* unmanaged<ClapPresetFactory*, uint, ClapPresetProviderDescriptor*> GetDescriptor;
    public delegate* unmanaged<ClapPresetFactory*, ClapPresetIndexer*, byte*, ClapPresetProvider*> Create;
}

internal unsafe struct ClapPresetProviderDescriptor
{
    public ClapVersion ClapVersion;
    public byte* Id;
    public byte* Name;
    public byte* Vendor;
}

internal unsafe struct ClapPresetProvider
{
    public ClapPresetProviderDescriptor* Desc;
    public ClapPresetIndexer* ProviderData;
    public delegate* unmanaged<ClapPresetProvider*, bool> Init;
    public delegate* unmanaged<ClapPresetProvider*, void> Destroy;
    public delegate* unmanaged<ClapPresetProvider*, uint, byte*, ClapPresetReceiver*, bool> GetMetadata;
    public delegate* unmanaged<ClapPresetProvider*, byte*, void*> GetExtension;
}

internal unsafe struct ClapPresetIndexer
{
    public ClapVersion ClapVersion;
    public byte* Name;
    public byte* Vendor;
    public byte* Url;
    public byte* Version;
    public void* IndexerData;
    public void* DeclareFiletype;
    public delegate* unmanaged<ClapPresetIndexer*, ClapPresetLocation*, bool> DeclareLocation;
}

internal unsafe struct ClapPresetLocation
{
    public uint Flags;
    public byte* Name;
    public uint Kind;
    public byte* Location;
}

internal unsafe struct ClapPresetReceiver
{
    public void* ReceiverData;
    public void* OnError;
    public delegate* unmanaged<ClapPresetReceiver*, byte*, byte*, bool> BeginPreset;
    public delegate* unmanaged<ClapPresetReceiver*, ClapUniversalPluginId*, void> AddPluginId;
}

internal unsafe struct ClapUniversalPluginId
{
    public byte* Abi;
    public byte* Id;
}

internal unsafe struct ClapPluginPresetLoad
{
    public delegate* unmanaged<ClapPlugin*, uint, byte*, byte*, bool> FromLocation;
}
