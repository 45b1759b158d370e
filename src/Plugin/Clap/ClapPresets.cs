using System.Runtime.InteropServices;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Clap;

/// <summary>The presets, as a host's browser finds and loads them. They lie within the plugin, under their names.</summary>
internal static unsafe class ClapPresets
{
    private const uint WithinPlugin = 1;
    private const uint IsFactoryContent = 1 << 0;

    public static readonly ClapPresetFactory* Factory =
        Permanent.Copy(new ClapPresetFactory { Count = &Count, GetDescriptor = &GetDescriptor, Create = &Create });

    public static readonly ClapPluginPresetLoad* Loading = Permanent.Copy(new ClapPluginPresetLoad { FromLocation = &Load });

    private static readonly nint[] Names = [.. Settings.PresetNames.Select(name => (nint)Permanent.Text(name))];

    private static readonly ClapPresetProviderDescriptor* Descriptor = Permanent.Copy(new ClapPresetProviderDescriptor
    {
        ClapVersion = new() { Major = 1, Minor = 2 },
        Id = Permanent.Text("realtimepitch.presets"),
        Name = Permanent.Text($"{Identity.Name} presets"),
        Vendor = Permanent.Text(Identity.Maker),
    });

    private static readonly ClapUniversalPluginId* PluginId =
        Permanent.Copy(new ClapUniversalPluginId { Abi = Permanent.Text("clap"), Id = Permanent.Text(ClapFactory.PluginId) });

    [UnmanagedCallersOnly]
    private static uint Count(ClapPresetFactory* factory) => 1;

    [UnmanagedCallersOnly]
    private static ClapPresetProviderDescriptor* GetDescriptor(ClapPresetFactory* factory, uint index) => index == 0 ? Descriptor : null;

    [UnmanagedCallersOnly]
    private static ClapPresetProvider* Create(ClapPresetFactory* factory, ClapPresetIndexer* indexer, byte* id)
    {
        if (indexer is null || !CText.Read(id).SequenceEqual(CText.Read(Descriptor->Id)))
        {
            return null;
        }

        var provider = (ClapPresetProvider*)NativeMemory.Alloc((nuint)sizeof(ClapPresetProvider));
        *provider = new()
        {
            Desc = Descriptor,
            ProviderData = indexer,
            Init = &Init,
            Destroy = &Destroy,
            GetMetadata = &GetMetadata,
            GetExtension = &GetExtension,
        };
        return provider;
    }

    [UnmanagedCallersOnly]
    private static bool Init(ClapPresetProvider* provider)
    {
        var location = new ClapPresetLocation { Flags = IsFactoryContent, Name = Descriptor->Name, Kind = WithinPlugin };
        return provider->ProviderData->DeclareLocation(provider->ProviderData, &location);
    }

    [UnmanagedCallersOnly]
    private static void Destroy(ClapPresetProvider* provider) => NativeMemory.Free(provider);

    [UnmanagedCallersOnly]
    private static bool GetMetadata(ClapPresetProvider* provider, uint kind, byte* location, ClapPresetReceiver* receiver)
    {
        if (kind != WithinPlugin || receiver is null)
        {
            return false;
        }

        for (int i = 0; i < Names.Length && receiver->BeginPreset(receiver, (byte*)Names[i], (byte*)Names[i]); i++)
        {
            receiver->AddPluginId(receiver, PluginId);
        }

        return true;
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(ClapPresetProvider* provider, byte* id) => null;

    [UnmanagedCallersOnly]
    private static bool Load(ClapPlugin* plugin, uint kind, byte* location, byte* key)
    {
        for (int preset = 0; kind == WithinPlugin && preset < Names.Length; preset++)
        {
            if (CText.Read(key).SequenceEqual(CText.Read((byte*)Names[preset])))
            {
                ClapInstance.Of(plugin).Processor.Values[ParameterId.Preset] = preset;
                ClapInstance.Of(plugin).AnnounceValues();
                return true;
            }
        }

        return false;
    }
}
