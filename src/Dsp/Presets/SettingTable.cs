using System.Collections.Immutable;
using RealtimePitch.Shared;
using static RealtimePitch.Dsp.Presets.SettingGroup;

namespace RealtimePitch.Dsp.Presets;

/// <summary>
/// Every setting, declared once. Flags, config keys, the page's controls, the plugins' parameters and the manual's table come from here.
/// A choice's words are in the order of its enum, where it has one.
/// </summary>
public static class SettingTable
{
    /// <summary>The <see cref="Expression"/> that sends nothing.</summary>
    public const int NoExpression = -2;

    /// <summary>The <see cref="Expression"/> that is channel pressure; from 0 on it is a controller's number.</summary>
    public const int PressureExpression = -1;

    private static readonly List<Setting> Rows = [];
    private static readonly LatencyMode[] QuickestFirst = [LatencyMode.Fast, LatencyMode.Balanced, LatencyMode.Accurate];

#pragma warning disable CS1591 // Each row holds its own help.
    public static NumberSetting Sensitivity { get; } = Add(new NumberSetting(
        "sensitivity", "Sensitivity", Listening, "From only the surest notes to every likely one.", 0, 1)
    {
        Default = 0.5,
        Decimals = 2,
        IsProminent = true,
        ParameterId = 1,
        InEngine = (e => e.Sensitivity, (e, n) => e with { Sensitivity = n }),
    });

    public static NumberSetting Latency { get; } = Add(new NumberSetting(
        "latency", "Latency", Listening, "How long a decision may wait.", "fast", "balanced", "accurate")
    {
        Default = 1,
        EndsNotes = true,
        IsProminent = true,
        ParameterId = 2,
        InEngine = (e => PlaceOf(e.Latency), (e, n) => e with { Latency = QuickestFirst[(int)n] }),
    });

    public static NumberSetting Voices { get; } = Add(new NumberSetting(
        "voices", "Voices", Listening, "The number of players of one note each; 0 if unknown.", 0, EngineOptions.MaxStreams)
    { EndsNotes = true, BelongsToPreset = true, ParameterId = 3, InEngine = (e => e.Voices, (e, n) => e with { Voices = (int)n }) });

    public static Setting Instruments { get; } = Add(new TextSetting<IReadOnlyList<string>>(
        "instruments", "Instruments", Listening, "The line-up in the order of its streams, or a ready one such as choir.", "violin,cello")
    {
        EndsNotes = true,
        BelongsToPreset = true,
        Parse = ListText.LineUp,
        Get = v => v.Engine.Instruments,
        Set = (v, names) => v with { Engine = v.Engine with { Instruments = names } },
    });

    public static Setting Range { get; } = Add(new TextSetting<(int Lowest, int Highest)>(
        "range", "Range", Listening, "The lowest and the highest note to listen for, before transposition.", "E2-E6")
    {
        BelongsToPreset = true,
        Parse = ListText.Range,
        Spell = keys => $"{NoteNames.Of(keys.Lowest)}-{NoteNames.Of(keys.Highest)}",
        Get = v => (v.Engine.LowestKey, v.Engine.HighestKey),
        Set = (v, keys) => v with { Engine = v.Engine with { LowestKey = keys.Lowest, HighestKey = keys.Highest } },
    });

    public static NumberSetting AutoTuning { get; } = Add(new NumberSetting(
        "autoTuning", "Auto tuning", Listening, "Follow the players, starting from the tuning.", "off", "on")
    { HasFlag = false, ParameterId = 8, InEngine = (e => e.AutoTuning ? 1 : 0, (e, n) => e with { AutoTuning = n != 0 }) });

    public static NumberSetting Tuning { get; } = Add(new NumberSetting(
        "tuning", "Tuning", Listening, "The frequency of A4; auto follows the players.", 415, 466)
    {
        Default = 440,
        Decimals = 1,
        Unit = "Hz",
        Automatic = AutoTuning,
        ParameterId = 7,
        InEngine = (e => e.TuningHz, (e, n) => e with { TuningHz = n }),
    });

    public static NumberSetting Gate { get; } = Add(new NumberSetting(
        "gate", "Gate", Notes, "No note begins under this input level.", EngineOptions.GateOffDb, 0)
    {
        Decimals = 1,
        Unit = "dB",
        Words = Only(EngineOptions.GateOffDb, "off"),
        IsProminent = true,
        ParameterId = 13,
        InEngine = (e => e.GateDb, (e, n) => e with { GateDb = n }),
    });

    public static NumberSetting Transpose { get; } = Add(new NumberSetting(
        "transpose", "Transpose", Notes, "Added to every key.", -48, 48)
    {
        Default = 0,
        Unit = "semitones",
        IsProminent = true,
        ParameterId = 6,
        InEngine = (e => e.Transpose, (e, n) => e with { Transpose = (int)n }),
    });

    public static Setting Scale { get; } = Add(new TextSetting<Scale>(
        "scale", "Scale", Notes, "Keys go to the nearest note of this scale, or of a list such as C,D,E,G,A.", "\"A minor\"")
    { Parse = ScaleNames.Parse, Get = v => v.Engine.Scale, Set = (v, scale) => v with { Engine = v.Engine with { Scale = scale } } });

    public static NumberSetting Dynamics { get; } = Add(new NumberSetting(
        "dynamics", "Dynamics", Notes, "0 gives one velocity, 1 is as played, 2 has twice the contrast.", 0, 2)
    { Default = 1, Decimals = 2, ParameterId = 14, InEngine = (e => e.Dynamics, (e, n) => e with { Dynamics = n }) });

    public static Setting Velocities { get; } = Add(new TextSetting<VelocityRange>(
        "velocityRange", "Velocity range", Notes, "Your own softest and hardest, to be stretched to 1-127.", "40-110")
    {
        Parse = ListText.Velocities,
        Spell = range => FormattableString.Invariant($"{range.Softest}-{range.Hardest}"),
        Get = v => v.Engine.VelocityRange,
        Set = (v, range) => v with { Engine = v.Engine with { VelocityRange = range } },
    });

    public static NumberSetting Bends { get; } = Add(new NumberSetting(
        "bends", "Bends", Performance,
        "A note that moves sends pitch bend, a new key at each semitone, or nothing.", "follow", "steps", "off")
    { IsProminent = true, ParameterId = 17, InEngine = (e => (int)e.Bends, (e, n) => e with { Bends = (BendMode)n }) });

    public static NumberSetting BendRange { get; } = Add(new NumberSetting(
        "bendRange", "Bend range", Performance, "The synth's own; auto is 2, or 48 in MPE.", 0, Settings.MaxBendRangeSemitones)
    { Unit = "semitones", Words = Only(0, "auto"), ParameterId = 18 });

    public static NumberSetting Legato { get; } = Add(new NumberSetting(
        "legato", "Legato", Performance,
        "On a channel of one voice, a slurred note begins before the last one ends; auto is on under solo and voice.", "auto", "off", "on")
    { ParameterId = 23 });

    public static NumberSetting Expression { get; } = Add(new NumberSetting(
        "expression", "Expression", Performance, "Sends the playing's loudness as this controller.", NoExpression, 119)
    {
        ParameterId = 24,
        Words = new Dictionary<int, string>
        { [NoExpression] = "off", [2] = "breath", [11] = "expression", [PressureExpression] = "pressure" },
    });

    public static NumberSetting Priority { get; } = Add(new NumberSetting(
        "priority", "Priority", Performance, "Sends only one of the notes that sound.", "off", "last", "lowest", "highest")
    { ParameterId = 25 });

    public static NumberSetting MidiMode { get; } = Add(new NumberSetting(
        "midiMode", "MIDI mode", Routing, "One channel, one for each player, or one for each note.", "single", "streams", "mpe")
    { EndsNotes = true, ParameterId = 4 });

    public static NumberSetting MidiChannel { get; } = Add(new NumberSetting(
        "midiChannel", "MIDI channel", Routing, "The first channel. MPE has its own.", 1, 16)
    { ParameterId = 26 });

    public static NumberSetting Split { get; } = Add(new NumberSetting(
        "split", "Split", Routing, "In single mode, keys under this note go on the next channel.", 0, 127)
    { IsKey = true, Words = Only(0, "off"), ParameterId = 27 });

    public static NumberSetting Program { get; } = Add(new NumberSetting(
        "program", "Program", Routing, "A program change for the first channel.", 0, 128)
    { Words = Only(0, "off"), ParameterId = 28 });

    public static NumberSetting Synth { get; } = Add(new NumberSetting(
        "synth", "Synth", SettingGroup.Synth, "Sounds the notes on the default audio output.", "off", "on")
    { IsProminent = true });

    public static NumberSetting SynthVoice { get; } = Add(new NumberSetting(
        "synthVoice", "Synth voice", SettingGroup.Synth, "The built-in synth's sound.", "keys", "organ", "pad", "lead"));

    public static NumberSetting SynthVolume { get; } = Add(new NumberSetting(
        "synthVolume", "Synth volume", SettingGroup.Synth, "The built-in synth's volume.", 0, 1)
    { Default = 0.7, Decimals = 2 });

    public static Setting Names { get; } = Add(new TextSetting<IReadOnlyList<string>>(
        "names", "Names", Rehearsal, "The players' names, in the order of the streams.", "Ann,Bo")
    { Parse = ListText.Names, Get = v => v.Names, Set = (v, names) => v with { Names = names } });

    public static Setting Written { get; } = Add(new TextSetting<IReadOnlyList<string>>(
        "written", "Written pitch", Rehearsal, "The pitch in which each player's part is written.", "C,Bb,F")
    { Parse = ListText.WrittenPitches, Get = v => v.Written, Set = (v, pitches) => v with { Written = pitches } });

    public static NumberSetting Intonation { get; } = Add(new NumberSetting(
        "intonation", "Intonation", Rehearsal, "The report judges a chord's notes by equal or by pure intervals.", "equal", "just"));

    public static NumberSetting Against { get; } = Add(new NumberSetting(
        "against", "Judge against", Rehearsal,
        "The report judges players by the group's own tuning, or by the tuning given.", "group", "fixed"));

    public static NumberSetting Sound { get; } = Add(new NumberSetting(
        "sound", "Sound", Advanced, "The kind of sound to expect.", "general", "sustained", "voice", "plucked", "piano", "speech")
    {
        HasFlag = false,
        EndsNotes = true,
        BelongsToPreset = true,
        InEngine = (e => (int)e.Sound, (e, n) => e with { Sound = (SoundKind)n }),
    });

    public static NumberSetting Polyphony { get; } = Add(new NumberSetting(
        "polyphony", "Polyphony", Advanced, "The most notes at once where voices is 0.", 1, EngineOptions.MaxNotes)
    {
        Default = EngineOptions.MaxNotes,
        HasFlag = false,
        EndsNotes = true,
        BelongsToPreset = true,
        InEngine = (e => e.Polyphony, (e, n) => e with { Polyphony = (int)n }),
    });

    public static NumberSetting MaxBacklogMs { get; } = Add(new NumberSetting(
        "maxBacklogMs", "Longest backlog", Advanced, "Live audio that has waited longer for analysis is dropped.", 10, 2000)
    { Default = 50, Decimals = 1, Unit = "ms", HasFlag = false });

    public static NumberSetting Detector { get; } = Add(new NumberSetting(
        "detector", "Detector", Advanced, "The method that finds the pitches.", "fused", "plca", "partials", "blind")
    { EndsNotes = true, InEngine = (e => (int)e.Detector, (e, n) => e with { Detector = (DetectorKind)n }) });
#pragma warning restore CS1591

    /// <summary>Every row, in the order in which they are shown.</summary>
    public static ImmutableArray<Setting> All { get; } = [.. Rows];

    /// <summary>What <see cref="Written"/> takes for each player.</summary>
    public static IReadOnlyList<string> WrittenPitches { get; } = ["C", "Bb", "Eb", "F", "A", "Bb-tenor", "Eb-baritone"];

    /// <summary>The setting of a key or a flag, in any letter case.</summary>
    /// <exception cref="FormatException">There is none; the message gives the nearest.</exception>
    public static Setting Named(string key) => All[Spelling.IndexOf("setting", key, [.. All.Select(setting => setting.Key)])];

    private static T Add<T>(T setting)
        where T : Setting
    {
        setting.Row = Rows.Count;
        Rows.Add(setting);
        return setting;
    }

    private static Dictionary<int, string> Only(int value, string word) => new() { [value] = word };

    private static int PlaceOf(LatencyMode mode) => mode switch { LatencyMode.Fast => 0, LatencyMode.Balanced => 1, _ => (int)mode };
}
