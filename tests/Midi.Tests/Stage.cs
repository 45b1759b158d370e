using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Midi.Tests;

/// <summary>Plays notes into an encoder hop by hop, as the engine would, for a strict synth.</summary>
internal sealed class Stage
{
    private readonly Dictionary<long, NoteEvent> notes = [];
    private double seconds;

    public Stage(string flags = "", string preset = "general")
    {
        Settings = Settings.FromPreset(preset);
        Synth.Take(Encoder.Start(Layout(flags)));
    }

    public MidiEncoder Encoder { get; } = new();

    public Receiver Synth { get; } = new();

    public Settings Settings { get; private set; }

    /// <summary>The keys so far: positive for a note-on, negative for a note-off.</summary>
    public int[] Keys => [.. Synth.Messages.Where(m => m.Status >> 4 is 8 or 9).Select(m => m.Status >> 4 == 9 ? m.Data1 : -m.Data1)];

    public void Change(string flags) => Synth.Take(Encoder.Adjust(Layout(flags)));

    public void Pedal(bool sustain = false, bool freeze = false) => Synth.Take(Encoder.Pedal(sustain, freeze));

    public void On(long id, int key, bool isSlurred = false, int stream = 1, float levelDb = -20)
    {
        notes[id] = new() { NoteId = id, Key = key, Pitch = key, Velocity = 90, Stream = stream, LevelDb = levelDb };
        Send(notes[id] with { IsSlurred = isSlurred });
    }

    public void Off(long id, bool isSlurred = false)
    {
        notes.Remove(id, out var note);
        Send(note with { Kind = NoteEventKind.Off, IsSlurred = isSlurred });
    }

    public void Alter(long id, Func<NoteEvent, NoteEvent> change, int hops = 2)
    {
        notes[id] = change(notes[id]);
        Wait(hops);
    }

    public void Move(long id, float pitch, int? restsOn = null) =>
        Alter(id, note => note with { Pitch = pitch, KeyShift = restsOn - note.Key ?? 0 });

    public void Wait(int hops = 1)
    {
        for (int hop = 0; hop < hops; hop++)
        {
            foreach (var note in notes.Values)
            {
                Send(note with { Kind = NoteEventKind.Pitch });
            }

            Synth.Take(Encoder.EndHop());
            seconds += PitchEngine.HopSeconds;
        }
    }

    private MidiLayout Layout(string flags)
    {
        Settings =
            flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(2).Aggregate(Settings, (all, one) => all.With(one[0], one[1]));
        return MidiLayout.For(Settings.Values);
    }

    private void Send(NoteEvent note) => Synth.Take(Encoder.Encode(note with { SentSeconds = seconds }));
}
