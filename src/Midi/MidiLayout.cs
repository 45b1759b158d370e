using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi.Playing;

namespace RealtimePitch.Midi;

/// <summary>How notes are put on channels, and whether they may bend them.</summary>
/// <param name="Mode">Which channel a note gets.</param>
/// <param name="OneNotePerChannel">Whether each channel carries a single line, which is then free to bend it.</param>
public readonly record struct MidiLayout(MidiMode Mode, bool OneNotePerChannel)
{
    /// <summary>What a synth has until it is told otherwise, by General MIDI and by MPE.</summary>
    private const int UsualBendRange = 2;
    private const int MpeBendRange = 48;

    /// <summary>What a moving note sends. If null, only a channel with a single line bends.</summary>
    public BendMode? Bends { get; init; }

    /// <summary>The receiver's own bend range in semitones, up to 96; 0 for the usual one.</summary>
    public int SynthBendRange { get; init; }

    /// <summary>The semitones of a full bend, as announced to the receiver; 0 where nothing bends.</summary>
    public int BendRangeSemitones => Bends is BendMode.Steps or BendMode.Off || (Bends is null && SharesChannels) ? 0
        : SynthBendRange > 0 ? Math.Min(SynthBendRange, Settings.MaxBendRangeSemitones)
        : Mode == MidiMode.Mpe ? MpeBendRange : UsualBendRange;

    /// <summary>Whether a channel carries chords, and so bends only while one note sounds.</summary>
    internal bool SharesChannels => Mode != MidiMode.Mpe && !OneNotePerChannel;

    /// <summary>The settings of the performance and its routing. Each has its default unless the layout was made from them.</summary>
    internal SettingValues Values { get; private init; }

    internal NotePriority Priority => (NotePriority)Values[SettingTable.Priority];

    /// <summary>Whether a slurred note begins before the last one ends.</summary>
    internal bool IsLegato => LegatoChoice == "auto"
        ? Values.Engine is { Voices: 1, Sound: SoundKind.Sustained or SoundKind.Voice }
        : LegatoChoice == "on" && !SharesChannels;

    /// <summary>Whether a slide's next key is struck before its last is lifted.</summary>
    internal bool JoinsSlides => LegatoChoice != "off";

    /// <summary>Where the program change goes.</summary>
    internal int FirstChannel => Mode == MidiMode.Mpe ? MidiChannels.MpeManager : (int)Values[SettingTable.MidiChannel];

    /// <summary>How many channels its notes may use, counted from the first and without the drums'.</summary>
    internal int ChannelCount => Mode != MidiMode.Single ? EngineOptions.MaxStreams : Values[SettingTable.Split] > 0 ? 2 : 1;

    private string LegatoChoice => SettingTable.Legato.Words[(int)Values[SettingTable.Legato]];

    /// <summary>The layout for the notes of one engine, with all that the settings say of legato, expression and routing.</summary>
    public static MidiLayout For(in SettingValues values)
    {
        var layout = For((MidiMode)values[SettingTable.MidiMode], values.Engine) with { Values = values };
        return layout with
        {
            OneNotePerChannel = layout.OneNotePerChannel || layout.Priority != NotePriority.Off,
            SynthBendRange = (int)values[SettingTable.BendRange],
        };
    }

    /// <summary>The layout for the notes of one engine.</summary>
    public static MidiLayout For(MidiMode mode, in EngineOptions options)
    {
        bool isOneLine = options.Voices == 1 || (options.Voices == 0 && options.Polyphony == 1);
        return new(mode, isOneLine || (mode == MidiMode.Streams && options.Voices > 0)) { Bends = options.Bends };
    }

    /// <summary>The program, counted from 1, that is set on the channel of this note; 0 if none is.</summary>
    public int ProgramFor(in NoteEvent note) => Mode == MidiMode.Mpe || PlaceOf(note) == 1 ? (int)Values[SettingTable.Program] : 0;

    /// <summary>What the expression controller says of this level, from 1 to 127; null if there is none.</summary>
    public int? ExpressionOf(float levelDb) =>
        Values[SettingTable.Expression] == SettingTable.NoExpression ? null : Expression.Loudness(levelDb, this);

    /// <summary>The layout's channel in that place, counted from 1.</summary>
    internal int Channel(int place) => MidiChannels.CountedFrom(FirstChannel, place);

    /// <summary>The place of a note's channel, outside MPE.</summary>
    internal int PlaceOf(in NoteEvent note) => Mode == MidiMode.Streams ? note.Stream : note.Key < Values[SettingTable.Split] ? 2 : 1;
}
