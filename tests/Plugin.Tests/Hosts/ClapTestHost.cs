using System.Runtime.InteropServices;
using System.Text;
using RealtimePitch.Plugin.Clap;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Tests.Hosts;

internal sealed unsafe class ClapTestHost : StatefulHost
{
    private static readonly ClapHost* Self = Permanent.Copy(new ClapHost { GetExtension = &GetExtension });
    private static readonly ClapHostNotePorts* NotePorts = Permanent.Copy(new ClapHostNotePorts { SupportedDialects = &SupportedDialects });
    private static readonly ClapHostParams* HostParams = Permanent.Copy(new ClapHostParams { Rescan = &Rescan });

    private readonly ClapPlugin* plugin;
    private readonly ClapPluginParams* parameters;
    private readonly ClapEventParamValue* change = (ClapEventParamValue*)NativeMemory.Alloc((nuint)sizeof(ClapEventParamValue));
    private readonly ClapNoteDialect dialects;
    private readonly uint channelCount;
    private bool isActive;

    public ClapTestHost(int channels, ClapNoteDialect dialects = ClapNoteDialect.Clap | ClapNoteDialect.Midi)
    {
        (Calling, channelCount, this.dialects) = (this, (uint)channels, dialects);
        delegate* unmanaged<byte*, void*> entry = &ClapFactory.GetFactory;
        var factory = (ClapPluginFactory*)entry(Permanent.Text("clap.plugin-factory"));
        plugin = factory->CreatePlugin(factory, Self, Permanent.Text("realtimepitch.audio-to-midi"));
        Assert.True(plugin->Init(plugin));
        parameters = Extension<ClapPluginParams>("clap.params");

        ClapAudioPortsConfig config;
        ClapAudioPortInfo port;
        var configs = Extension<ClapPluginAudioPortsConfig>("clap.audio-ports-config");
        Assert.True(configs->Get(plugin, 2 - channelCount, &config) && configs->Select(plugin, config.Id));
        Assert.True(Extension<ClapPluginAudioPorts>("clap.audio-ports")->Get(plugin, 0, true, &port));
        Assert.Equal((channelCount, channelCount), (config.MainInputChannelCount, port.ChannelCount));
    }

    public int Rescans { get; private set; }

    public override Processor Processor => ClapInstance.Of(plugin).Processor;

    private static ClapTestHost This => (ClapTestHost)Calling;

    public override bool Activate(double rateHz)
    {
        Deactivate();
        return isActive = plugin->Activate(plugin, rateHz, 1, int.MaxValue) && plugin->StartProcessing(plugin);
    }

    public override void Reset() => plugin->Reset(plugin);

    public bool LoadPreset(string key)
    {
        Calling = this;
        return Extension<ClapPluginPresetLoad>("clap.preset-load/2")->FromLocation(plugin, 1, null, Permanent.Text(key));
    }

    public override double Get(uint id)
    {
        double value;
        return parameters->GetValue(plugin, id, &value) ? value : double.NaN;
    }

    public override string? Text(uint id, double value)
    {
        byte* text = stackalloc byte[64];
        return parameters->ValueToText(plugin, id, value, text, 64) ? Encoding.UTF8.GetString(CText.Read(text)) : null;
    }

    public override double? Parse(uint id, string text)
    {
        double value;
        fixed (byte* typed = Encoding.UTF8.GetBytes(text + '\0'))
        {
            return parameters->TextToValue(plugin, id, typed, &value) ? value : null;
        }
    }

    public override void Dispose()
    {
        Deactivate();
        plugin->Destroy(plugin);
        NativeMemory.Free(change);
    }

    protected override void Process(float** channels, int frames)
    {
        var audio = new ClapAudioBuffer { Data32 = channels, ChannelCount = channelCount };
        var input = new ClapInputEvents { Size = &CountChanges, Get = &GetChange };
        var output = new ClapOutputEvents { TryPush = &TryPush };
        var (tempo, beats, unit, quarters) = Transport?.Invoke(Frames) ?? default;
        var transport = new ClapEventTransport
        {
            Flags = (ClapTransport)(double.IsNaN(quarters) ? 0b01011 : 0b11011),
            Tempo = tempo,
            TsigNum = (ushort)beats,
            TsigDenom = (ushort)unit,
            BarStart = 24L << 31,
            SongPosBeats = (long)((24 + quarters) * (1L << 31)),
        };
        var block = new ClapProcess
        {
            Transport = Transport is null ? null : &transport,
            FramesCount = (uint)frames,
            AudioInputs = &audio,
            AudioOutputs = &audio,
            AudioInputsCount = 1,
            AudioOutputsCount = 1,
            InEvents = &input,
            OutEvents = &output,
        };
        Assert.True(plugin->Process(plugin, &block) == ClapProcess.Continue);
    }

    protected override bool SaveState()
    {
        var stream = new ClapStream { Transfer = &WriteStream };
        return Extension<ClapPluginState>("clap.state")->Save(plugin, &stream);
    }

    protected override bool LoadState()
    {
        var stream = new ClapStream { Transfer = &ReadStream };
        return Extension<ClapPluginState>("clap.state")->Load(plugin, &stream);
    }

    [UnmanagedCallersOnly]
    private static void* GetExtension(ClapHost* host, byte* id) =>
        CText.Read(id).SequenceEqual("clap.note-ports"u8) ? NotePorts : CText.Read(id).SequenceEqual("clap.params"u8) ? HostParams : null;

    [UnmanagedCallersOnly]
    private static ClapNoteDialect SupportedDialects(ClapHost* host) => This.dialects;

    [UnmanagedCallersOnly]
    private static void Rescan(ClapHost* host, uint flags) => This.Rescans++;

    [UnmanagedCallersOnly]
    private static long ReadStream(ClapStream* stream, void* bytes, ulong count) => Read(new(bytes, (int)count));

    [UnmanagedCallersOnly]
    private static long WriteStream(ClapStream* stream, void* bytes, ulong count) => Write(new(bytes, (int)count));

    [UnmanagedCallersOnly]
    private static uint CountChanges(ClapInputEvents* list) => (uint)(This.Changes.Count + This.Messages.Count);

    [UnmanagedCallersOnly]
    private static ClapEventHeader* GetChange(ClapInputEvents* list, uint index)
    {
        if (index >= This.Changes.Count)
        {
            var (time, message) = This.Messages[(int)index - This.Changes.Count];
            *(ClapEventMidi*)This.change = new() { Header = new() { Time = (uint)time, Type = ClapEventType.Midi }, Data = message };
            return &This.change->Header;
        }

        var (frame, parameter, value) = This.Changes[(int)index];
        var header = new ClapEventHeader { Time = (uint)frame, Type = ClapEventType.ParamValue };
        *This.change = new() { Header = header, ParamId = (uint)parameter.Id, Value = value };
        return &This.change->Header;
    }

    [UnmanagedCallersOnly]
    private static bool TryPush(ClapOutputEvents* list, ClapEventHeader* header)
    {
        switch (header->Type)
        {
            case ClapEventType.Midi:
                var midi = ((ClapEventMidi*)header)->Data;
                return This.TakeMidi(header->Time, midi.Status, midi.Data1, midi.Data2);
            case ClapEventType.NoteOn or ClapEventType.NoteOff:
                var note = *(ClapEventNote*)header;
                int kind = header->Type == ClapEventType.NoteOn ? Sent.On : Sent.Off;
                return This.Take(new(header->Time, kind, note.Channel, note.Key, (int)Math.Round(127 * note.Velocity), note.NoteId));
            case ClapEventType.NoteExpression:
                var move = *(ClapEventNoteExpression*)header;
                return This.Take(new(header->Time, move.ExpressionId, move.Channel, move.Key, 0, move.NoteId, move.Value));
            default:
                This.Announced[(ParameterId)((ClapEventParamValue*)header)->ParamId] = ((ClapEventParamValue*)header)->Value;
                return true;
        }
    }

    private T* Extension<T>(string id)
        where T : unmanaged => (T*)plugin->GetExtension(plugin, Permanent.Text(id));

    private void Deactivate()
    {
        if (isActive)
        {
            plugin->StopProcessing(plugin);
            plugin->Deactivate(plugin);
        }
    }
}
