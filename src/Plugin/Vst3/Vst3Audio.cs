using System.Numerics;
using System.Runtime.InteropServices;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>IAudioProcessor and IProcessContextRequirements.</summary>
internal static unsafe class Vst3Audio
{
    // A host that stops calling plugins in silence must go on until the last note has ended.
    private const double TailSeconds = 2;

    public static AudioProcessorTable Table => new()
    {
        Unknown = Vst3Object.Unknown,
        SetBusArrangements = &SetBusArrangements,
        GetBusArrangement = &GetBusArrangement,
        CanProcessSampleSize = &CanProcessSampleSize,
        GetLatencySamples = &None,
        SetupProcessing = &SetupProcessing,
        SetProcessing = &SetProcessing,
        Process = &Process,
        GetTailSamples = &GetTailSamples,
    };

    public static ContextRequirementsTable ContextTable => new() { Unknown = Vst3Object.Unknown, GetProcessContextRequirements = &Needs };

    [UnmanagedCallersOnly]
    private static uint None(void* self) => 0;

    [UnmanagedCallersOnly]
    private static uint Needs(void* self) => ProcessContext.Needs;

    [UnmanagedCallersOnly]
    private static int SetBusArrangements(void* self, ulong* inputs, int inputBuses, ulong* outputs, int outputBuses)
    {
        if (inputs is null || outputs is null || (inputBuses, outputBuses) != (1, 1)
            || (BitOperations.PopCount(*inputs), BitOperations.PopCount(*outputs)) is not ((1, 1) or (1, 2) or (2, 2)))
        {
            return Result.False;
        }

        var instance = Vst3Instance.Of(self);
        (instance.InputSpeakers, instance.OutputSpeakers) = (*inputs, *outputs);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetBusArrangement(void* self, BusDirection direction, int index, ulong* speakers)
    {
        if (speakers is null || !Vst3Component.HasBus(MediaType.Audio, direction, index))
        {
            return Result.InvalidArgument;
        }

        var instance = Vst3Instance.Of(self);
        *speakers = direction == BusDirection.Input ? instance.InputSpeakers : instance.OutputSpeakers;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CanProcessSampleSize(void* self, int size) => Result.From(size == ProcessSetup.Sample32);

    [UnmanagedCallersOnly]
    private static int SetupProcessing(void* self, ProcessSetup* setup)
    {
        if (setup is null || setup->SymbolicSampleSize != ProcessSetup.Sample32)
        {
            return Result.False;
        }

        Vst3Instance.Of(self).SampleRateHz = setup->SampleRate;
        return Result.From(Vst3Instance.Of(self).CanHearRate);
    }

    [UnmanagedCallersOnly]
    private static int SetProcessing(void* self, byte isProcessing)
    {
        if (isProcessing == 0)
        {
            Vst3Instance.Of(self).Processor.Interrupt();
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Process(void* self, ProcessData* data)
    {
        if (data is null || (data->NumSamples > 0 && data->SymbolicSampleSize != ProcessSetup.Sample32))
        {
            return Result.InvalidArgument;
        }

        var input = data->NumInputs > 0 && data->Inputs is not null ? *data->Inputs : default;
        var output = data->NumOutputs > 0 && data->Outputs is not null ? *data->Outputs : default;
        if (output.NumChannels > 0)
        {
            data->Outputs->SilenceFlags = input.NumChannels == output.NumChannels ? input.SilenceFlags : 0;
        }

        var block = new Vst3Block(data, stackalloc int[Vst3Block.MostQueues]);
        Vst3Instance.Of(self).Processor.Process(
            AudioBlock.FromBuses(data->NumSamples, input.ChannelBuffers32, input.NumChannels, output.ChannelBuffers32, output.NumChannels),
            ref block);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint GetTailSamples(void* self) => (uint)(TailSeconds * Vst3Instance.Of(self).SampleRateHz);
}
