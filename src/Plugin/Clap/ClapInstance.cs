using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Clap;

/// <summary>One clap_plugin: its life, and its blocks.</summary>
internal sealed unsafe class ClapInstance
{
    private static readonly (nint Id, nint Table)[] Extensions =
    [
        ((nint)Permanent.Text("clap.audio-ports"), (nint)ClapPorts.Audio),
        ((nint)Permanent.Text("clap.audio-ports-config"), (nint)ClapPorts.Configs),
        ((nint)Permanent.Text("clap.note-ports"), (nint)ClapPorts.Notes),
        ((nint)Permanent.Text("clap.params"), (nint)ClapParameters.Table),
        ((nint)Permanent.Text("clap.state"), (nint)ClapParameters.State),
        ((nint)Permanent.Text("clap.gui"), EditorWindow.IsSupported ? (nint)ClapEditor.Gui : 0),
        ((nint)Permanent.Text("clap.timer-support"), (nint)ClapEditor.Timers),
        ((nint)Permanent.Text("clap.preset-load/2"), (nint)ClapPresets.Loading),
        ((nint)Permanent.Text("clap.preset-load.draft/2"), (nint)ClapPresets.Loading),
    ];

    private ClapNoteDialect hostDialects = ClapNoteDialect.Clap | ClapNoteDialect.Midi;
    private ClapHostParams* hostParams;

    private ClapInstance(ClapHost* host)
    {
        Host = host;
        Editor = new(this);
    }

    public ClapHost* Host { get; }

    public Processor Processor { get; } = new();

    public ClapEditor Editor { get; }

    public uint AudioChannels { get; set; } = 2;

    public static ClapPlugin* Create(ClapPluginDescriptor* descriptor, ClapHost* host)
    {
        // Here a failure to build the tables can still be refused.
        GC.KeepAlive(Extensions);
        var instance = new ClapInstance(host);
        var plugin = (ClapPlugin*)NativeMemory.Alloc((nuint)sizeof(ClapPlugin));
        *plugin = new()
        {
            Desc = descriptor,
            PluginData = Handle.To(instance),
            Init = &Init,
            Destroy = &Destroy,
            Activate = &Activate,
            Deactivate = &Ignore,
            StartProcessing = &StartProcessing,
            StopProcessing = &Interrupt,
            Reset = &Interrupt,
            Process = &Process,
            GetExtension = &GetExtension,
            OnMainThread = &Ignore,
        };
        return plugin;
    }

    public static ClapInstance Of(ClapPlugin* plugin) => Handle.Target<ClapInstance>(plugin->PluginData);

    /// <summary>Has the host read every value again. Main thread only.</summary>
    public void AnnounceValues()
    {
        if (hostParams is not null && hostParams->Rescan is not null)
        {
            hostParams->Rescan(Host, ClapHostParams.RescanValues);
        }
    }

    public void RequestFlush()
    {
        if (hostParams is not null && hostParams->RequestFlush is not null)
        {
            hostParams->RequestFlush(Host);
        }
    }

    // A UTF-8 literal has a zero after it.
    public void* HostExtension(ReadOnlySpan<byte> literalId)
    {
        fixed (byte* id = literalId)
        {
            return Host->GetExtension is null ? null : Host->GetExtension(Host, id);
        }
    }

    [UnmanagedCallersOnly]
    private static bool Init(ClapPlugin* plugin)
    {
        var instance = Of(plugin);
        instance.hostParams = (ClapHostParams*)instance.HostExtension("clap.params"u8);
        instance.AskForDialects();
        return true;
    }

    [UnmanagedCallersOnly]
    private static void Destroy(ClapPlugin* plugin)
    {
        Of(plugin).Editor.Dispose();
        Of(plugin).Processor.Dispose();
        Handle.Free(plugin->PluginData);
        NativeMemory.Free(plugin);
    }

    [UnmanagedCallersOnly]
    private static bool Activate(ClapPlugin* plugin, double sampleRateHz, uint leastFrames, uint mostFrames) =>
        Of(plugin).Processor.TryActivate(sampleRateHz);

    [UnmanagedCallersOnly]
    private static bool StartProcessing(ClapPlugin* plugin) => true;

    [UnmanagedCallersOnly]
    private static void Interrupt(ClapPlugin* plugin) => Of(plugin).Processor.Interrupt();

    [UnmanagedCallersOnly]
    private static void Ignore(ClapPlugin* plugin)
    {
    }

    [UnmanagedCallersOnly]
    private static int Process(ClapPlugin* plugin, ClapProcess* process)
    {
        if (process is null)
        {
            return ClapProcess.Error;
        }

        var input = process->AudioInputsCount > 0 && process->AudioInputs is not null ? *process->AudioInputs : default;
        var output = process->AudioOutputsCount > 0 && process->AudioOutputs is not null ? *process->AudioOutputs : default;
        if (output.Data32 is not null)
        {
            process->AudioOutputs->ConstantMask = 0;
        }

        var instance = Of(plugin);
        var block = new ClapBlock(process->InEvents, process->OutEvents, process->Transport, instance.hostDialects);
        instance.Editor.SendEdits(block);
        instance.Processor.Process(
            AudioBlock.FromBuses((int)process->FramesCount, input.Data32, (int)input.ChannelCount, output.Data32, (int)output.ChannelCount),
            ref block);

        // Never asleep, since a note ends some time after its sound.
        return ClapProcess.Continue;
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(ClapPlugin* plugin, byte* id)
    {
        foreach (var extension in Extensions)
        {
            if (CText.Read(id).SequenceEqual(CText.Read((byte*)extension.Id)))
            {
                return (void*)extension.Table;
            }
        }

        return null;
    }

    private void AskForDialects()
    {
        var notePorts = (ClapHostNotePorts*)HostExtension("clap.note-ports"u8);
        if (notePorts is not null && notePorts->SupportedDialects is not null)
        {
            hostDialects = notePorts->SupportedDialects(Host);
        }
    }
}
