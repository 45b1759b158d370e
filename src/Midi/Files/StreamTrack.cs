using System.Text;
using NAudio.Midi;
using RealtimePitch.Dsp;
using RealtimePitch.Shared;

namespace RealtimePitch.Midi.Files;

/// <summary>One stream's track, with its name and what sets a synth up for it.</summary>
internal sealed class StreamTrack : IDisposable
{
    private readonly int stream;
    private readonly bool isMpe;
    private readonly InstrumentTally instruments = new();

    public StreamTrack(int stream, bool isMpe)
    {
        (this.stream, this.isMpe) = (stream, isMpe);
        if (isMpe)
        {
            // In every track, since a sequencer may give each to a synth of its own.
            var setUp = new MessageBuffer(16 * MidiChannels.Count);
            setUp.AddMpeZone(MidiChannels.Count - 1);
            for (int member = MessageBuffer.MpeManagerChannel + 1; member <= MidiChannels.Count; member++)
            {
                setUp.AddBendRange(member, Mpe.BendRangeSemitones);
            }

            Chunk.Append(0, setUp.Take());
        }
    }

    public static MidiLayout Mpe => new(MidiMode.Mpe, OneNotePerChannel: true);

    public TrackChunk Chunk { get; } = new();

    public void Count(in WrittenNote note) => instruments.Add(note.Instrument, note.EndSeconds - note.OnsetSeconds);

    public void WriteTo(Stream destination, IReadOnlyList<string> names)
    {
        var name = new RawMetaEvent(MetaEventType.SequenceTrackName, 0, Encoding.UTF8.GetBytes(instruments.Label(stream, names)));
        int channel = isMpe ? MessageBuffer.MpeManagerChannel : MidiChannels.ForStream(stream);
        int program = InstrumentCatalog.Find(instruments.Main)?.GeneralMidiProgram ?? 0;
        Chunk.WriteTo(destination, name, new PatchChangeEvent(0, channel, program));
    }

    public void Dispose() => Chunk.Dispose();
}
