using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;

namespace RealtimePitch.Plugin.Clap;

/// <summary>What a host finds behind clap_entry.</summary>
internal static unsafe class ClapFactory
{
    public const string PluginId = "realtimepitch.audio-to-midi";

    private static readonly ClapPluginDescriptor* Descriptor = Permanent.Copy(new ClapPluginDescriptor
    {
        ClapVersion = new() { Major = 1, Minor = 2 },
        Id = Permanent.Text(PluginId),
        Name = Permanent.Text(Identity.Name),
        Vendor = Permanent.Text(Identity.Maker),
        Url = Permanent.Text(""),
        ManualUrl = Permanent.Text(""),
        SupportUrl = Permanent.Text(""),
        Version = Permanent.Text(Identity.Version),
        Description = Permanent.Text(Identity.Description),
        Features = List("audio-effect", "note-detector", "analyzer", "mono", "stereo"),
    });

    private static readonly ClapPluginFactory* Table = Permanent.Copy(new ClapPluginFactory
    {
        GetPluginCount = &GetPluginCount,
        GetPluginDescriptor = &GetPluginDescriptor,
        CreatePlugin = &CreatePlugin,
    });

    [UnmanagedCallersOnly(EntryPoint = "rtpitch_clap_factory")]
    public static void* GetFactory(byte* id)
    {
        try
        {
            var name = CText.Read(id);
            return name.SequenceEqual("clap.plugin-factory"u8) ? Table
                : name.SequenceEqual("clap.preset-discovery-factory/2"u8) || name.SequenceEqual("clap.preset-discovery-factory/draft-2"u8)
                ? (void*)ClapPresets.Factory
                : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    private static byte** List(params string[] words) =>
        (byte**)Permanent.Copy<nint>([.. words.Select(word => (nint)Permanent.Text(word)), 0]);

    [UnmanagedCallersOnly]
    private static uint GetPluginCount(ClapPluginFactory* factory) => 1;

    [UnmanagedCallersOnly]
    private static ClapPluginDescriptor* GetPluginDescriptor(ClapPluginFactory* factory, uint index) => index == 0 ? Descriptor : null;

    [UnmanagedCallersOnly]
    private static ClapPlugin* CreatePlugin(ClapPluginFactory* factory, ClapHost* host, byte* id)
    {
        try
        {
            bool isOurs = CText.Read(id).SequenceEqual(CText.Read(Descriptor->Id));
            return isOurs && host is not null ? ClapInstance.Create(Descriptor, host) : null;
        }
        catch (Exception)
        {
            return null;
        }
    }
}
