using RealtimePitch.Dsp;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi;

namespace RealtimePitch.Cli.Transcribe;

/// <summary>Drives the port's encoder as a live run does, with a file in the port's place.</summary>
internal sealed class PortStandIn
{
    private readonly MidiEncoder encoder = new();
    private readonly SentMidi file;

    public PortStandIn(SentMidi file, MidiLayout layout)
    {
        this.file = file;
        file.Add(encoder.Start(layout));
        file.Add(encoder.Silence());
    }

    public void Send(ReadOnlySpan<NoteEvent> events)
    {
        foreach (ref readonly var note in events)
        {
            if (note.Kind is NoteEventKind.On or NoteEventKind.Pitch or NoteEventKind.Off)
            {
                file.Hear(note.SentSeconds);
                file.Add(encoder.Encode(note));
            }
        }
    }

    public void EndHop()
    {
        file.EndHop();
        file.Add(encoder.EndHop());
    }

    public void Close() => file.Add(encoder.Silence());
}
