using RealtimePitch.Midi;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Tests.Hosts;

public enum Format
{
    Lv2,
    Clap,
    Vst3,
}

/// <summary>An event as the host got it, in MIDI's numbers. Note expression has kinds of its own, and a value.</summary>
internal readonly record struct Sent(long Frame, int Kind, int Channel, int Data1, int Data2, int NoteId = -1, double Value = 0)
{
    public const int Off = 0x80, On = 0x90, Control = 0xB0, Program = 0xC0, Pressure = 0xD0, Bend = 0xE0;
    public const int NoteTuning = 2, NoteBrightness = 5, NotePressure = 6;
}

/// <summary>A host that knows a plugin only by its format's function tables. It allocates nothing during a block.</summary>
internal abstract unsafe class Host : IDisposable
{
    public const int RateHz = 44_100;

    [ThreadStatic]
    private static Host? calling;

    private int blockFrames;
    private int takenInBlock;

    public List<Sent> Events { get; } = new(100_000);

    /// <summary>The last value of each parameter that the plugin has changed during a block.</summary>
    public Dictionary<ParameterId, double> Announced { get; } = new(8);

    /// <summary>The tempo, the metre and the place in the bar, at each frame on which a block starts.</summary>
    public Func<long, Transport>? Transport { get; set; }

    /// <summary>For what an editor would see.</summary>
    public abstract Processor Processor { get; }

    public int QueueCapacity { get; set; } = 4096;

    public long Frames { get; private set; }

    /// <summary>Whether an event ever lay outside its block, or before the one ahead of it.</summary>
    public bool WasMisordered { get; private set; }

    public List<Sent> NoteOns => Events.FindAll(sent => sent.Kind == Sent.On);

    /// <summary>The notes that a synth would still be playing. Fails if ons and offs have not alternated.</summary>
    public HashSet<(int Channel, int Key, int NoteId)> Sounding
    {
        get
        {
            HashSet<(int, int, int)> sounding = [];
            foreach (var sent in Events.Where(sent => sent.Kind is Sent.On or Sent.Off))
            {
                var note = (sent.Channel, sent.Data1, sent.NoteId);
                Assert.True(sent.Kind == Sent.On ? sounding.Add(note) : sounding.Remove(note), $"{sent} is out of turn");
            }

            return sounding;
        }
    }

    /// <summary>The host whose call into the plugin is under way on this thread.</summary>
    protected static Host Calling { get => calling!; set => calling = value; }

    /// <summary>For the next block, in the order of their frames.</summary>
    protected List<(int Frame, Parameter Parameter, double Value)> Changes { get; } = new(1000);

    /// <summary>The same for the MIDI input.</summary>
    protected List<(int Frame, MidiMessage Message)> Messages { get; } = new(1000);

    public static Host Open(Format format, int channels = 1, double rateHz = RateHz)
    {
        Host host = format switch
        {
            Format.Lv2 => new Lv2TestHost(channels),
            Format.Clap => new ClapTestHost(channels),
            _ => new Vst3TestHost(channels),
        };
        Assert.True(host.Activate(rateHz));
        return host;
    }

    /// <summary>Deactivates first, if need be.</summary>
    public abstract bool Activate(double rateHz);

    /// <summary>What a host does when its transport jumps.</summary>
    public abstract void Reset();

    public Host Set(ParameterId id, double value, int frame = 0)
    {
        Changes.Add((frame, ParameterTable.Of(id), value));
        return this;
    }

    public Host Send(int status, int data1, int data2 = 0, int frame = 0)
    {
        Messages.Add((frame, new((byte)status, (byte)data1, (byte)data2)));
        return this;
    }

    /// <summary>A parameter's value, as the host would read it.</summary>
    public abstract double Get(uint id);

    /// <summary>Processes in place, as most hosts do, so the arguments become the output.</summary>
    public void Run(Span<float> left, Span<float> right, int blockFrames)
    {
        fixed (float* leftStart = left, rightStart = right)
        {
            float** channels = stackalloc float*[2];
            for (int first = 0; first < left.Length; first += blockFrames)
            {
                channels[0] = leftStart + first;
                channels[1] = right.IsEmpty ? null : rightStart + first;
                (calling, this.blockFrames, takenInBlock) = (this, Math.Min(blockFrames, left.Length - first), 0);
                Process(channels, this.blockFrames);
                Changes.Clear();
                Messages.Clear();
                Frames += this.blockFrames;
            }
        }
    }

    public float[] Play(ReadOnlySpan<float> mono, int blockFrames = 256)
    {
        float[] audio = [.. mono];
        Run(audio, [], blockFrames);
        return audio;
    }

    public abstract void Dispose();

    protected abstract void Process(float** channels, int frames);

    /// <summary>Takes an event whose frame counts from the block's start, if there is room.</summary>
    protected bool Take(Sent sent)
    {
        if (takenInBlock++ >= QueueCapacity)
        {
            return false;
        }

        WasMisordered |= sent.Frame < 0 || sent.Frame >= blockFrames || (Events.Count > 0 && Frames + sent.Frame < Events[^1].Frame);
        Events.Add(sent with { Frame = Frames + sent.Frame });
        return true;
    }

    protected bool TakeMidi(long frame, int status, int data1, int data2) => Take(new(frame, status & 0xF0, status & 15, data1, data2));
}

/// <summary>A host of a format in which the plugin describes its parameters and saves its state through function calls.</summary>
internal abstract class StatefulHost : Host
{
    /// <summary>The stream moves a few bytes at a time, as a host's may.</summary>
    private const int BytesPerCall = 7;

    private MemoryStream stream = new();

    public static new StatefulHost Open(Format format, int channels = 1, double rateHz = RateHz) =>
        (StatefulHost)Host.Open(format, channels, rateHz);

    public byte[] Save()
    {
        (Calling, stream) = (this, new());
        Assert.True(SaveState());
        return stream.ToArray();
    }

    public bool Load(byte[] state)
    {
        (Calling, stream) = (this, new(state));
        return LoadState();
    }

    public abstract string? Text(uint id, double value);

    public abstract double? Parse(uint id, string text);

    protected static int Read(Span<byte> bytes) => ((StatefulHost)Calling).stream.Read(bytes[..Math.Min(bytes.Length, BytesPerCall)]);

    protected static int Write(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[..Math.Min(bytes.Length, BytesPerCall)];
        ((StatefulHost)Calling).stream.Write(bytes);
        return bytes.Length;
    }

    protected abstract bool SaveState();

    protected abstract bool LoadState();
}
