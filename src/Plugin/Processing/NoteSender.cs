using RealtimePitch.Dsp;
using RealtimePitch.Midi;

namespace RealtimePitch.Plugin.Processing;

/// <summary>The engine's events into the outbox, as MIDI or as notes with expression. Frames count from the block's start.</summary>
internal sealed class NoteSender(Outbox outbox)
{
    private readonly MidiEncoder encoder = new();
    private readonly NoteExpressions expressions = new(outbox);
    private int bendRangeSemitones;
    private bool usesExpression;
    private (bool Sustain, bool Freeze)? sentPedals;

    /// <summary>Ends every note, in the form in which it began, and sets the receiver up afresh.</summary>
    public void Start(int frame, MidiLayout layout, bool withExpression)
    {
        ReleaseAll(frame);
        (usesExpression, bendRangeSemitones) = (withExpression, layout.BendRangeSemitones);
        Add(frame, encoder.Start(layout));
    }

    /// <summary>Lets the notes go on, unless their channels or their form change.</summary>
    public void Adjust(int frame, MidiLayout layout, bool withExpression)
    {
        if (withExpression != usesExpression)
        {
            Start(frame, layout, withExpression);
            return;
        }

        bendRangeSemitones = layout.BendRangeSemitones;
        Add(frame, encoder.Adjust(layout));
    }

    public void Send(int frame, in NoteEvent note)
    {
        if (note.Kind == NoteEventKind.Off || !outbox.IsCongested)
        {
            Add(frame, encoder.Encode(note));
        }
    }

    public void EndHop(int frame) => Add(frame, encoder.EndHop());

    public void Pedal(int frame, (bool Sustain, bool Freeze) pedals)
    {
        if (pedals != sentPedals)
        {
            sentPedals = pedals;
            Add(frame, encoder.Pedal(pedals.Sustain, pedals.Freeze));
        }
    }

    public void ReleaseAll(int frame)
    {
        sentPedals = null;
        Add(frame, encoder.ReleaseAll());
    }

    private void Add(int frame, ReadOnlySpan<MidiMessage> messages)
    {
        foreach (var message in messages)
        {
            if (usesExpression)
            {
                expressions.Add(frame, message, bendRangeSemitones);
            }
            else
            {
                outbox.Add(frame, new(OutputKind.Midi, message));
            }
        }
    }
}
