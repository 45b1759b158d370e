using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Interop;
using RealtimePitch.Plugin.Lv2;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Tests.Hosts;

internal sealed unsafe class Lv2TestHost : Host
{
    /// <summary>The ends of the URIs that this host knows. Each is mapped to its place.</summary>
    private static readonly string[] Uris =
        " #Sequence #MidiEvent #Object #Position #Float #beatsPerMinute #beatsPerBar #beatUnit #barBeat #speed".Split(' ');

    private const uint SequenceType = 1, MidiType = 2, ObjectType = 3, PositionType = 4, FloatType = 5, FirstProperty = 6;

    private static readonly Lv2Feature* MapFeature = Permanent.Copy(new Lv2Feature
    {
        Uri = Permanent.Text("http://lv2plug.in/ns/ext/urid#map"),
        Data = Permanent.Copy(new Lv2UridMap { Map = &Map }),
    });

    private readonly Lv2Descriptor* plugin;
    private readonly Lv2Ports ports;
    private readonly float* values;
    private readonly byte* sequence = (byte*)NativeMemory.Alloc(16 + (24 * 4096));
    private readonly uint* control = (uint*)NativeMemory.Alloc(24 * 1024);
    private nint instance;
    private double instanceRateHz;

    public Lv2TestHost(int channels)
    {
        delegate* unmanaged<uint, Lv2Descriptor*> entry = &Lv2Entry.GetDescriptor;
        plugin = entry((uint)channels - 1);
        ports = channels == 1 ? Lv2Ports.Mono : Lv2Ports.Stereo;
        values = (float*)NativeMemory.Alloc((nuint)ports.Count, sizeof(float));
        Array.ForEach(ports.Parameters, port => Write(port.Parameter, port.Parameter.Default));
    }

    public override Processor Processor => Handle.Target<Lv2Instance>(instance).Processor;

    public override double Get(uint id) => values[ports.PortOf(ParameterTable.Find(id)!)];

    public override bool Activate(double rateHz)
    {
        // An LV2 instance has one rate for life.
        if (rateHz != instanceRateHz)
        {
            Remove();
            var features = stackalloc Lv2Feature*[] { MapFeature, null };
            (instance, instanceRateHz) = (plugin->Instantiate(plugin, rateHz, null, features), rateHz);
        }

        if (instance != 0)
        {
            plugin->Activate(instance);
        }

        return instance != 0;
    }

    public override void Reset() => Activate(instanceRateHz);

    public override void Dispose()
    {
        Remove();
        NativeMemory.Free(values);
        NativeMemory.Free(sequence);
        NativeMemory.Free(control);
    }

    protected override void Process(float** channels, int frames)
    {
        foreach (var change in Changes)
        {
            Write(change.Parameter, change.Value);
        }

        for (uint port = 0; port < ports.Count; port++)
        {
            plugin->ConnectPort(instance, port, port switch
            {
                0 or 8 => (nint)channels[0],
                9 or 10 when ports.IsStereo => (nint)channels[1],
                1 => (nint)sequence,
                _ when port == ports.Control || port == ports.Position => (nint)control,
                _ => (nint)(values + port),
            });
        }

        *(int*)sequence = 16 + (24 * QueueCapacity);
        WriteControl();
        plugin->Run(instance, (uint)frames);
        Assert.True(((uint*)sequence)[1] == SequenceType);
        for (byte* at = sequence + 16; at < sequence + 8 + *(int*)sequence; at += 24)
        {
            Assert.True(((uint*)at)[3] == MidiType && TakeMidi(*(long*)at, at[16], at[17], at[18]));
        }
    }

    [UnmanagedCallersOnly]
    private static uint Map(void* handle, byte* uri)
    {
        string whole = Marshal.PtrToStringUTF8((nint)uri)!;
        return Array.FindLastIndex(Uris, end => whole.EndsWith(end, StringComparison.Ordinal)) is > 0 and int known ? (uint)known : 99;
    }

    /// <summary>An atom sequence, word by word: the position, whose beats are the metre's, and then the messages.</summary>
    private void WriteControl()
    {
        int end = 4;
        if (Transport?.Invoke(Frames) is var (tempo, beats, unit, quarters))
        {
            Append([0, 0, 8 + (5 * 24), ObjectType, 0, PositionType]);
            uint key = FirstProperty;
            double speed = double.IsNaN(quarters) ? 0 : 1;
            foreach (double number in (ReadOnlySpan<double>)[tempo * unit / 4, beats, unit, quarters * unit / 4, speed])
            {
                Append([key++, 0, 4, FloatType, BitConverter.SingleToUInt32Bits((float)number), 0]);
            }
        }

        foreach (var (frame, message) in Messages)
        {
            uint bytes = (uint)(message.Status | (message.Data1 << 8) | (message.Data2 << 16));
            Append([(uint)frame, 0, (uint)message.Length, MidiType, bytes, 0]);
        }

        (control[0], control[1]) = ((uint)(4 * end) - 8, SequenceType);

        void Append(ReadOnlySpan<uint> words)
        {
            words.CopyTo(new(control + end, words.Length));
            end += words.Length;
        }
    }

    private void Write(Parameter changed, double value)
    {
        if (ports.PortOf(changed) is >= 0 and int port)
        {
            values[port] = (float)(changed.Id == ParameterId.Bypass ? 1 - value : value);
        }
    }

    private void Remove()
    {
        if (instance != 0)
        {
            plugin->Cleanup(instance);
        }
    }
}
