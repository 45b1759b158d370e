using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Midi;

/// <summary>How notes are put on channels, and whether they may bend them.</summary>
/// <param name="Mode">Which channel a note gets.</param>
/// <param name="OneNotePerChannel">Whether each channel carries a single line, which is then free to bend it.</param>
public readonly record struct MidiLayout(MidiMode Mode, bool OneNotePerChannel)
{
    /// <summary>What a moving note sends. If null, only a channel with a single line bends.</summary>
    public BendMode? Bends { get; init; }

    /// <summary>The receiver's own bend range in semitones, up to 96, for one that ignores RPN 0; 0 if it obeys.</summary>
    public int SynthBendRange { get; init; }

    /// <summary>The semitones of a full bend, as announced to the receiver; 0 where nothing bends.</summary>
    public int BendRangeSemitones => Bends is BendMode.Steps or BendMode.Off || (Bends is null && SharesChannels) ? 0
        : SynthBendRange > 0 ? Math.Min(SynthBendRange, Settings.MaxBendRangeSemitones)
        : Mode == MidiMode.Mpe ? 48 : 12;

    /// <summary>Whether a channel carries chords, and so bends only while one note sounds.</summary>
    internal bool SharesChannels => Mode != MidiMode.Mpe && !OneNotePerChannel;

    /// <summary>The settings of the performance and its routing. All are off unless the layout was made from them.</summary>
    internal SettingValues Values { get; private init; }

    /// <summary>The layout for the notes of one engine, with all that the settings say of legato, expression and routing.</summary>
    public static MidiLayout For(in SettingValues values) =>
        For((MidiMode)values[SettingTable.MidiMode], values.Engine) with { SynthBendRange = (int)values[SettingTable.BendRange], Values = values };

    /// <summary>The layout for the notes of one engine.</summary>
    public static MidiLayout For(MidiMode mode, in EngineOptions options)
    {
        bool isOneLine = options.Voices == 1 || (options.Voices == 0 && options.Polyphony == 1);
        return new(mode, isOneLine || (mode == MidiMode.Streams && options.Voices > 0)) { Bends = options.Bends };
    }
}
