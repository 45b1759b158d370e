using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Vst3;

/// <summary>One block's parameter changes and events.</summary>
/// <param name="data">The host's block.</param>
/// <param name="nextPoints">Zeros: for each of the host's queues, how many of its points have been applied.</param>
internal readonly unsafe ref struct Vst3Block(ProcessData* data, Span<int> nextPoints) : IHostBlock
{
    // The ids that the specification keeps for notes that a plugin makes.
    private const int LowestNoteId = -10_000;
    private const int HighestNoteId = -1000;

    /// <summary>A host has at most one queue for each parameter.</summary>
    public static int MostQueues => ParameterTable.All.Length + Vst3Midi.Parameters.Length;

    private readonly Span<int> nextPoints = nextPoints;

    public bool TakesEvents => data->OutputEvents is not null;

    public Transport? Transport => data->ProcessContext is null ? null : new(
        Has(ProcessContext.TempoValid) ? data->ProcessContext->Tempo : double.NaN,
        Has(ProcessContext.TimeSigValid) ? data->ProcessContext->TimeSigNumerator : 0,
        data->ProcessContext->TimeSigDenominator,
        Has(ProcessContext.Playing | ProcessContext.ProjectTimeMusicValid)
            ? data->ProcessContext->ProjectTimeMusic - (Has(ProcessContext.BarPositionValid) ? data->ProcessContext->BarPositionMusic : 0)
            : double.NaN);

    public bool UsesNoteExpression(bool isWanted) => isWanted;

    public int ApplyChanges(int frame, Controls controls)
    {
        var changes = data->InputParameterChanges;
        int queues = changes is null ? 0 : Math.Min((*changes)->GetParameterCount(changes), nextPoints.Length);
        int nextFrame = int.MaxValue;
        for (int i = 0; i < queues; i++)
        {
            var queue = (*changes)->GetParameterData(changes, i);
            if (queue is not null && Vst3Midi.Find((*queue)->GetParameterId(queue)) is { IsMeter: false } control)
            {
                nextFrame = Math.Min(nextFrame, ApplyPoints(queue, ref nextPoints[i], frame, control, controls));
            }
        }

        return nextFrame;
    }

    public bool TrySend(int frame, in OutputEvent output)
    {
        var sent = Spell(output with { NoteId = IdFor(output.NoteId) }) with { SampleOffset = frame };
        return (*data->OutputEvents)->AddEvent(data->OutputEvents, &sent) == Result.Ok;
    }

    public void Announce(int frame, Parameter control, double value)
    {
        var changes = data->OutputParameterChanges;
        uint id = (uint)control.Id;
        int index;
        var queue = changes is null ? null : (*changes)->AddParameterData(changes, &id, &index);
        if (queue is not null)
        {
            _ = (*queue)->AddPoint(queue, frame, control.ToNormalized(value), &index);
        }
    }

    private static int IdFor(int noteId) => noteId < 0 ? noteId : LowestNoteId + (noteId % (HighestNoteId - LowestNoteId + 1));

    private bool Has(uint flags) => (data->ProcessContext->State & flags) == flags;

    private static int ApplyPoints(ValueQueueTable** queue, ref int nextPoint, int frame, Parameter control, Controls controls)
    {
        for (int count = (*queue)->GetPointCount(queue); nextPoint < count; nextPoint++)
        {
            int offset;
            double fraction;
            if ((*queue)->GetPoint(queue, nextPoint, &offset, &fraction) != Result.Ok)
            {
                continue;
            }

            if (offset > frame)
            {
                return offset;
            }

            double value = control.FromNormalized(fraction);
            if (Vst3Midi.MessageFor(control, value) is { } message)
            {
                controls.Take(message);
            }
            else
            {
                controls.Values[control.Id] = value;
            }
        }

        return int.MaxValue;
    }

    private static Vst3Event Spell(in OutputEvent output) => (output.Kind, output.Status) switch
    {
        (OutputKind.Tuning, _) => new()
        {
            Type = Vst3EventType.NoteExpressionValue,
            NoteExpressionValue = new()
            {
                TypeId = NoteExpressionValueEvent.TuningTypeId,
                NoteId = output.NoteId,
                Value = 0.5 + (output.Value / NoteExpressionValueEvent.TuningSemitones),
            },
        },
        (OutputKind.Brightness, _) => new()
        {
            Type = Vst3EventType.NoteExpressionValue,
            NoteExpressionValue =
                new() { TypeId = NoteExpressionValueEvent.BrightnessTypeId, NoteId = output.NoteId, Value = output.Value },
        },
        (OutputKind.Pressure, _) => new()
        {
            Type = Vst3EventType.PolyPressure,
            PolyPressure = new() { Channel = output.Channel, Pitch = output.Key, Pressure = output.Value, NoteId = output.NoteId },
        },
        (_, MidiStatus.NoteOn) => new()
        {
            Type = Vst3EventType.NoteOn,
            NoteOn = new() { Channel = output.Channel, Pitch = output.Key, Velocity = output.Velocity, NoteId = output.NoteId },
        },
        (_, MidiStatus.NoteOff) => new()
        {
            Type = Vst3EventType.NoteOff,
            NoteOff = new() { Channel = output.Channel, Pitch = output.Key, Velocity = output.Velocity, NoteId = output.NoteId },
        },
        (_, MidiStatus.Bend) => Controller(output, LegacyMidiCcOutEvent.PitchBend, output.Message.Data1, output.Message.Data2),
        (_, MidiStatus.Pressure) => Controller(output, LegacyMidiCcOutEvent.AfterTouch, output.Message.Data1),
        (_, MidiStatus.Program) => Controller(output, LegacyMidiCcOutEvent.ProgramChange, output.Message.Data1),
        _ => Controller(output, output.Message.Data1, output.Message.Data2),
    };

    private static Vst3Event Controller(in OutputEvent output, byte number, byte value, byte value2 = 0) => new()
    {
        Type = Vst3EventType.LegacyMidiCcOut,
        MidiCcOut = new() { ControlNumber = number, Channel = (byte)output.Channel, Value = value, Value2 = value2 },
    };
}
