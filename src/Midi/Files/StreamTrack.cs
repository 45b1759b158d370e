using System.Text;
using NAudio.Midi;
using RealtimePitch.Dsp;
using RealtimePitch.Shared;

namespace RealtimePitch.Midi.Files;

/// <summary>One stream's track, with its name and what sets a synth up for it.</summary>
internal sealed class StreamTrack : IDisposable
{
    /// <summary>The first tick after an MPE track's two RPNs.</summary>
    public const int MpeFirstTick = 6;

    private readonly int stream;
    private readonly bool isMpe;
    private readonly InstrumentTally instruments = new();

    public StreamTrack(int stream, bool isMpe)
    {
        (this.stream, this.isMpe) = (stream, isMpe);
        if (isMpe)
        {
            // In every track, since a sequencer may give each to a synth of its own.
            const int Manager = MidiChannels.MpeManager;
            Announce(0, RegisteredParameter.MpeZone, MidiChannels.Count - 1, Manager, Manager);
            Announce(Chunk.Tick + 1, RegisteredParameter.BendRange, Mpe.BendRangeSemitones, Manager + 1, MidiChannels.Count);
        }
    }

    public static MidiLayout Mpe => new(MidiMode.Mpe, OneNotePerChannel: true);

    public TrackChunk Chunk { get; } = new();

    public void Count(in WrittenNote note) => instruments.Add(note.Instrument, note.EndSeconds - note.OnsetSeconds);

    public void WriteTo(Stream destination, IReadOnlyList<string> names)
    {
        var name = new RawMetaEvent(MetaEventType.SequenceTrackName, 0, Encoding.UTF8.GetBytes(instruments.Label(stream, names)));
        int channel = isMpe ? MidiChannels.MpeManager : MidiChannels.ForStream(stream);
        int program = InstrumentCatalog.Find(instruments.Main)?.GeneralMidiProgram ?? 0;
        Chunk.WriteTo(destination, name, new PatchChangeEvent(0, channel, program));
    }

    public void Dispose() => Chunk.Dispose();

    /// <summary>Each of the RPN's messages on a tick of its own.</summary>
    private void Announce(long tick, int number, int value, int firstChannel, int lastChannel)
    {
        var parameter = new RegisteredParameter(number);
        for (parameter.Set(value); parameter.IsPending; tick++)
        {
            var message = parameter.Next(firstChannel);
            for (int above = 0; firstChannel + above <= lastChannel; above++)
            {
                Chunk.Append(tick, message with { Status = (byte)(message.Status + above) });
            }
        }
    }
}
