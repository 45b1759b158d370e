using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Clap;

/// <summary>One block's events, in and out.</summary>
internal unsafe struct ClapBlock(
    ClapInputEvents* input, ClapOutputEvents* output, ClapEventTransport* transport, ClapNoteDialect hostDialects) : IHostBlock
{
    private readonly uint inputCount = input is null ? 0 : input->Size(input);
    private uint nextInput;

    public readonly bool TakesEvents => output is not null;

    public readonly Transport? Transport => transport is null ? null : new(
        Has(ClapTransport.HasTempo) ? transport->Tempo : double.NaN,
        Has(ClapTransport.HasTimeSignature) ? transport->TsigNum : 0,
        transport->TsigDenom,
        Has(ClapTransport.IsPlaying | ClapTransport.HasBeatsTimeline)
            ? (double)(transport->SongPosBeats - transport->BarStart) / ClapEventTransport.BeatTimeFactor
            : double.NaN);

    public readonly bool UsesNoteExpression(bool isWanted) =>
        (hostDialects & ClapNoteDialect.Clap) != 0 && (isWanted || (hostDialects & (ClapNoteDialect.Midi | ClapNoteDialect.MidiMpe)) == 0);

    public int ApplyChanges(int frame, Controls controls)
    {
        for (; nextInput < inputCount; nextInput++)
        {
            var header = input->Get(input, nextInput);
            bool isCore = header is not null && header->SpaceId == ClapEventHeader.CoreSpace;
            bool isMidi = isCore && header->Type == ClapEventType.Midi && Controls.Heeds(((ClapEventMidi*)header)->Data);
            if (!isMidi && !(isCore && header->Type == ClapEventType.ParamValue))
            {
                continue;
            }

            if ((int)header->Time > frame)
            {
                return (int)header->Time;
            }

            var change = (ClapEventParamValue*)header;
            if (isMidi)
            {
                controls.Take(((ClapEventMidi*)header)->Data);
            }
            else if (ParameterTable.Find(change->ParamId) is { IsMeter: false } control)
            {
                controls.Values[control.Id] = change->Value;
            }
        }

        return int.MaxValue;
    }

    public readonly bool TrySend(int frame, in OutputEvent sent) => sent.Kind switch
    {
        OutputKind.Midi => TryPush(frame, ClapEventType.Midi, new ClapEventMidi { Data = sent.Message }),
        OutputKind.NoteOn or OutputKind.NoteOff => TryPush(
            frame,
            sent.Kind == OutputKind.NoteOn ? ClapEventType.NoteOn : ClapEventType.NoteOff,
            new ClapEventNote { NoteId = sent.NoteId, Channel = sent.Channel, Key = sent.Key, Velocity = sent.Velocity }),
        _ => TryPush(frame, ClapEventType.NoteExpression, new ClapEventNoteExpression
        {
            ExpressionId = sent.Kind switch
            {
                OutputKind.Tuning => ClapEventNoteExpression.Tuning,
                OutputKind.Brightness => ClapEventNoteExpression.Brightness,
                _ => ClapEventNoteExpression.Pressure,
            },
            NoteId = sent.NoteId,
            Channel = sent.Channel,
            Key = sent.Key,
            Value = sent.Value,
        }),
    };

    public readonly void Announce(int frame, Parameter control, double value) => TrySendValue(frame, control.Id, value);

    public readonly bool TrySendValue(int frame, ParameterId id, double value) => TryPush(
        frame,
        ClapEventType.ParamValue,
        new ClapEventParamValue { ParamId = (uint)id, NoteId = -1, PortIndex = -1, Channel = -1, Key = -1, Value = value });

    public readonly bool TrySendGesture(ClapEventType type, ParameterId id) =>
        TryPush(0, type, new ClapEventParamGesture { ParamId = (uint)id });

    private readonly bool Has(ClapTransport flags) => (transport->Flags & flags) == flags;

    private readonly bool TryPush<TEvent>(int frame, ClapEventType type, TEvent body)
        where TEvent : unmanaged
    {
        var header = (ClapEventHeader*)&body;
        *header = new() { Size = (uint)sizeof(TEvent), Time = (uint)frame, Type = type };
        return output is not null && output->TryPush(output, header);
    }
}
