using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;

namespace RealtimePitch.Plugin.Clap;

/// <summary>One audio port and one note port each way. An audio configuration's id is its number of channels.</summary>
internal static unsafe class ClapPorts
{
    public static readonly ClapPluginAudioPorts* Audio = Permanent.Copy(new ClapPluginAudioPorts { Count = &CountPorts, Get = &GetAudio });

    public static readonly ClapPluginNotePorts* Notes = Permanent.Copy(new ClapPluginNotePorts { Count = &CountPorts, Get = &GetNotes });

    public static readonly ClapPluginAudioPortsConfig* Configs =
        Permanent.Copy(new ClapPluginAudioPortsConfig { Count = &CountConfigs, Get = &GetConfig, Select = &SelectConfig });

    private static readonly byte* Mono = Permanent.Text("mono");
    private static readonly byte* Stereo = Permanent.Text("stereo");

    private static byte* PortType(uint channels) => channels == 1 ? Mono : Stereo;

    [UnmanagedCallersOnly]
    private static uint CountPorts(ClapPlugin* plugin, bool isInput) => 1;

    [UnmanagedCallersOnly]
    private static bool GetAudio(ClapPlugin* plugin, uint index, bool isInput, ClapAudioPortInfo* info)
    {
        if (index != 0 || info is null)
        {
            return false;
        }

        uint channels = ClapInstance.Of(plugin).AudioChannels;
        *info = new() { Id = 0, Flags = ClapAudioPortInfo.IsMain, ChannelCount = channels, PortType = PortType(channels), InPlacePair = 0 };
        CText.Write(isInput ? "Audio in" : "Audio out", info->Name, ClapSizes.Name);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool GetNotes(ClapPlugin* plugin, uint index, bool isInput, ClapNotePortInfo* info)
    {
        if (index != 0 || info is null)
        {
            return false;
        }

        *info = new()
        {
            SupportedDialects = ClapNoteDialect.Clap | ClapNoteDialect.Midi | ClapNoteDialect.MidiMpe,
            PreferredDialect = ClapNoteDialect.Midi,
        };
        CText.Write(isInput ? "control" : "Notes out", info->Name, ClapSizes.Name);
        return true;
    }

    [UnmanagedCallersOnly]
    private static uint CountConfigs(ClapPlugin* plugin) => 2;

    [UnmanagedCallersOnly]
    private static bool GetConfig(ClapPlugin* plugin, uint index, ClapAudioPortsConfig* config)
    {
        if (index > 1 || config is null)
        {
            return false;
        }

        uint channels = 2 - index;
        *config = new()
        {
            Id = channels,
            InputPortCount = 1,
            OutputPortCount = 1,
            HasMainInput = true,
            MainInputChannelCount = channels,
            MainInputPortType = PortType(channels),
            HasMainOutput = true,
            MainOutputChannelCount = channels,
            MainOutputPortType = PortType(channels),
        };
        CText.Write(channels == 1 ? "Mono" : "Stereo", config->Name, ClapSizes.Name);
        return true;
    }

    [UnmanagedCallersOnly]
    private static bool SelectConfig(ClapPlugin* plugin, uint id)
    {
        if (id is not (1 or 2))
        {
            return false;
        }

        ClapInstance.Of(plugin).AudioChannels = id;
        return true;
    }
}
