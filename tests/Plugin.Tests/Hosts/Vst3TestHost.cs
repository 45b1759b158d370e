using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Vst3;

namespace RealtimePitch.Plugin.Tests.Hosts;

internal sealed unsafe class Vst3TestHost : StatefulHost
{
    private readonly ComponentTable** component;
    private readonly AudioProcessorTable** processor;
    private readonly EditControllerTable** controller;
    private readonly MidiMappingTable** mapping;
    private readonly int channelCount;

    // A queue for each parameter, in their order, serves both directions.
    private readonly Queue* queues = (Queue*)NativeMemory.Alloc((nuint)Vst3Block.MostQueues, (nuint)sizeof(Queue));
    private uint programId;

    public Vst3TestHost(int channels)
    {
        delegate* unmanaged<FactoryTable**> entry = &Vst3Factory.GetPluginFactory;
        var factory = entry();
        ClassInfo info;
        void* made;
        var wanted = Uid.Component;
        Assert.Equal(0, (*factory)->GetClassInfo(factory, 0, &info));
        Assert.Equal(0, (*factory)->CreateInstance(factory, &info.ClassId, &wanted, &made));
        component = (ComponentTable**)made;
        processor = (AudioProcessorTable**)Query(Uid.AudioProcessor);
        controller = (EditControllerTable**)Query(Uid.EditController);
        mapping = (MidiMappingTable**)Query(Uid.MidiMapping);
        channelCount = channels;
        ulong speakers = channels == 1 ? Speakers.Mono : Speakers.Stereo;
        Assert.Equal(0, (*component)->Base.Initialize(component, null));
        Assert.Equal(0, (*processor)->SetBusArrangements(processor, &speakers, 1, &speakers, 1));
    }

    public override Processor Processor => Vst3Instance.Of(component).Processor;

    private static Vst3TestHost This => (Vst3TestHost)Calling;

    public override bool Activate(double rateHz)
    {
        var setup = new ProcessSetup { MaxSamplesPerBlock = int.MaxValue, SampleRate = rateHz };
        return (*processor)->SetProcessing(processor, 0) == 0 && (*component)->SetActive(component, 0) == 0
            && (*processor)->SetupProcessing(processor, &setup) == 0
            && (*component)->SetActive(component, 1) == 0 && (*processor)->SetProcessing(processor, 1) == 0;
    }

    public override void Reset() =>
        Assert.True((*processor)->SetProcessing(processor, 0) == 0 && (*processor)->SetProcessing(processor, 1) == 0);

    public override double Get(uint id) => ToPlain(id, (*controller)->GetParamNormalized(controller, id));

    public override string? Text(uint id, double value)
    {
        char* text = stackalloc char[Vst3Text.Size];
        ParameterInfo info;
        return (*controller)->GetParamStringByValue(controller, id, ToFraction(id, value), text) == 0
            && (*controller)->GetParameterInfo(controller, ParameterTable.Find(id)!.Index, &info) == 0
            ? char.IsLetter(*text) ? new(text) : $"{new string(text)} {new string(info.Units)}".TrimEnd()
            : null;
    }

    public override double? Parse(uint id, string text)
    {
        double fraction;
        fixed (char* typed = text)
        {
            return (*controller)->GetParamValueByString(controller, id, typed, &fraction) == 0 ? ToPlain(id, fraction) : null;
        }
    }

    public override void Dispose()
    {
        Assert.Equal(0, (*component)->Base.Terminate(component));
        Assert.Equal(3u, (*mapping)->Unknown.Release(mapping));
        Assert.Equal(2u, (*controller)->Base.Unknown.Release(controller));
        Assert.Equal(1u, (*processor)->Unknown.Release(processor));
        Assert.Equal(0u, (*component)->Base.Unknown.Release(component));
        NativeMemory.Free(queues);
    }

    protected override void Process(float** channels, int frames)
    {
        var queue =
            new ValueQueueTable { GetParameterId = &GetId, GetPointCount = &CountPoints, GetPoint = &GetPoint, AddPoint = &AddPoint };
        var changes =
            new ParameterChangesTable { GetParameterCount = &CountQueues, GetParameterData = &GetQueue, AddParameterData = &AddQueue };
        var events = new EventListTable { AddEvent = &AddEvent };
        var audio = new AudioBusBuffers { NumChannels = channelCount, ChannelBuffers32 = channels };
        var changesObject = &changes;
        var eventsObject = &events;
        for (int index = 0; index < Vst3Block.MostQueues; index++)
        {
            ParameterInfo info;
            _ = (*controller)->GetParameterInfo(controller, index, &info);
            queues[index] = new() { Table = &queue, Id = info.Id };
            programId = (info.Flags & ParameterTraits.IsProgramChange) != 0 ? info.Id : programId;
        }

        TurnMessagesIntoChanges();
        foreach (var (_, parameter, value) in Changes)
        {
            _ = (*controller)->SetParamNormalized(controller, (uint)parameter.Id, ToFraction((uint)parameter.Id, value));
        }

        var (tempo, beats, unit, quarters) = Transport?.Invoke(Frames) ?? default;
        var context = new ProcessContext
        {
            State = double.IsNaN(quarters) ? 0x2E00u : 0x2E02u,
            Tempo = tempo,
            TimeSigNumerator = beats,
            TimeSigDenominator = unit,
            BarPositionMusic = 24,
            ProjectTimeMusic = 24 + quarters,
        };
        var data = new ProcessData
        {
            ProcessContext = Transport is null ? null : &context,
            NumSamples = frames,
            NumInputs = 1,
            NumOutputs = 1,
            Inputs = &audio,
            Outputs = &audio,
            InputParameterChanges = &changesObject,
            OutputParameterChanges = &changesObject,
            OutputEvents = &eventsObject,
        };
        Assert.True((*processor)->Process(processor, &data) == 0);
    }

    protected override bool SaveState()
    {
        var table = new StreamTable { Write = &WriteStream };
        var stream = &table;
        return (*component)->GetState(component, &stream) == 0;
    }

    protected override bool LoadState()
    {
        var table = new StreamTable { Read = &ReadStream };
        var stream = &table;
        return (*component)->SetState(component, &stream) == 0;
    }

    [UnmanagedCallersOnly]
    private static int ReadStream(StreamTable** stream, void* bytes, int count, int* moved) =>
        (*moved = Read(new(bytes, count))) > 0 ? 0 : 1;

    [UnmanagedCallersOnly]
    private static int WriteStream(StreamTable** stream, void* bytes, int count, int* moved) =>
        (*moved = Write(new(bytes, count))) > 0 ? 0 : 1;

    [UnmanagedCallersOnly]
    private static int CountQueues(ParameterChangesTable** changes) => This.Changes.Count == 0 ? 0 : Vst3Block.MostQueues;

    [UnmanagedCallersOnly]
    private static ValueQueueTable** GetQueue(ParameterChangesTable** changes, int index) => &This.queues[index].Table;

    [UnmanagedCallersOnly]
    private static ValueQueueTable** AddQueue(ParameterChangesTable** changes, uint* id, int* index) =>
        &This.queues[ParameterTable.Find(*id)!.Index].Table;

    [UnmanagedCallersOnly]
    private static uint GetId(ValueQueueTable** queue) => ((Queue*)queue)->Id;

    [UnmanagedCallersOnly]
    private static int CountPoints(ValueQueueTable** queue)
    {
        int count = 0;
        foreach (var change in This.Changes)
        {
            count += (uint)change.Parameter.Id == ((Queue*)queue)->Id ? 1 : 0;
        }

        return count;
    }

    [UnmanagedCallersOnly]
    private static int GetPoint(ValueQueueTable** queue, int index, int* offset, double* fraction)
    {
        foreach (var (frame, parameter, value) in This.Changes)
        {
            if ((uint)parameter.Id == ((Queue*)queue)->Id && index-- == 0)
            {
                *offset = frame;
                *fraction = (value - parameter.Least) / (parameter.Most - parameter.Least);
                return 0;
            }
        }

        return 1;
    }

    [UnmanagedCallersOnly]
    private static int AddPoint(ValueQueueTable** queue, int offset, double fraction, int* index)
    {
        uint id = ((Queue*)queue)->Id;
        This.Announced[(ParameterId)id] = This.ToPlain(id, fraction);
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int AddEvent(EventListTable** list, Vst3Event* added)
    {
        var (frame, on, off, pressure) = (added->SampleOffset, added->NoteOn, added->NoteOff, added->PolyPressure);
        var (tuning, control) = (added->NoteExpressionValue, added->MidiCcOut);
        Sent sent = (added->Type, control.ControlNumber) switch
        {
            (Vst3EventType.NoteOn, _) => new(frame, Sent.On, on.Channel, on.Pitch, (int)Math.Round(127 * on.Velocity), on.NoteId),
            (Vst3EventType.NoteOff, _) => new(frame, Sent.Off, off.Channel, off.Pitch, (int)Math.Round(127 * off.Velocity), off.NoteId),
            (Vst3EventType.PolyPressure, _) =>
                new(frame, Sent.NotePressure, pressure.Channel, pressure.Pitch, 0, pressure.NoteId, pressure.Pressure),
            (Vst3EventType.NoteExpressionValue, _) =>
                new(frame, (int)tuning.TypeId, 0, 0, 0, tuning.NoteId, 240 * (tuning.Value - 0.5)),
            (_, 128) => new(frame, Sent.Pressure, control.Channel, control.Value, 0),
            (_, 130) => new(frame, Sent.Program, control.Channel, control.Value, 0),
            (_, 129) => new(frame, Sent.Bend, control.Channel, control.Value, control.Value2),
            _ => new(frame, Sent.Control, control.Channel, control.ControlNumber, control.Value),
        };
        return This.Take(sent) ? 0 : 1;
    }

    private void TurnMessagesIntoChanges()
    {
        foreach (var (frame, message) in Messages)
        {
            uint id = programId;
            bool isProgram = (message.Status & 0xF0) == Sent.Program;
            if (isProgram ? message.Data1 <= Vst3Midi.Find(id)!.Most : (message.Status & 0xF0) == Sent.Control
                && (*mapping)->GetMidiControllerAssignment(mapping, 0, (short)(message.Status & 15), message.Data1, &id) == 0)
            {
                Changes.Add((frame, Vst3Midi.Find(id)!, isProgram ? message.Data1 : message.Data2));
            }
        }
    }

    private double ToPlain(uint id, double fraction) => (*controller)->NormalizedParamToPlain(controller, id, fraction);

    private double ToFraction(uint id, double value) => (*controller)->PlainParamToNormalized(controller, id, value);

    private void* Query(Guid id)
    {
        void* found;
        Assert.Equal(0, (*component)->Base.Unknown.QueryInterface(component, &id, &found));
        return found;
    }

    private struct Queue
    {
        public ValueQueueTable* Table;
        public uint Id;
    }
}
