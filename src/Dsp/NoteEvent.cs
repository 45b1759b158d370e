namespace RealtimePitch.Dsp;

/// <summary>What a <see cref="NoteEvent"/> reports. Every note has one On, one Off and one Settled, in that order.</summary>
public enum NoteEventKind
{
    /// <summary>A note begins.</summary>
    On,

    /// <summary>A sounding note's pitch and level now; one for each hop between its On and its Off.</summary>
    Pitch,

    /// <summary>The pitch at a hop between a note's onset and its On: for files and displays, too late for a synth.</summary>
    PastPitch,

    /// <summary>A note ends.</summary>
    Off,

    /// <summary>The final estimates for a finished note, at most 30 s of audio after its Off.</summary>
    Settled,

    /// <summary>
    /// A whole note that hindsight found too late to send, with the fields of a Settled event and no other events.
    /// Its id is 0, and so is its stream if the player is not known. Only given under <see cref="PitchEngine.ReportsUnsent"/>.
    /// </summary>
    Unsent,
}

/// <summary>One report from the engine. Times are seconds of input audio from its first sample.</summary>
public readonly record struct NoteEvent
{
    /// <summary>What is reported.</summary>
    public NoteEventKind Kind { get; init; }

    /// <summary>Shared by all events of one note; counts up from 1 after a reset.</summary>
    public long NoteId { get; init; }

    /// <summary>The MIDI key of the note-on, 0 to 127, after tuning, transposition and scale. The same in every event of a note.</summary>
    public int Key { get; init; }

    /// <summary>The MIDI velocity of the note-on, 1 to 127. The same in every event of a note.</summary>
    public int Velocity { get; init; }

    /// <summary>The player, from 1 to <see cref="EngineOptions.MaxStreams"/>. Only a Settled event may differ from the On.</summary>
    public int Stream { get; init; }

    /// <summary>The instrument's name as far as it is known, or null.</summary>
    public string? Instrument { get; init; }

    /// <summary>How much audio the engine had to hear to make this report. Never decreases from one event to the next.</summary>
    public double SentSeconds { get; init; }

    /// <summary>The moment described: the onset (On, Settled), the offset (Off), or when the pitch held.</summary>
    public double TimeSeconds { get; init; }

    /// <summary>The offset, in a Settled event.</summary>
    public double EndSeconds { get; init; }

    /// <summary>Fractional MIDI pitch on the scale of <see cref="Key"/>: the difference is the bend, at times several semitones.</summary>
    public float Pitch { get; init; }

    /// <summary>What <see cref="EngineOptions.Bends"/> and <see cref="EngineOptions.Scale"/> add to <see cref="Pitch"/>.</summary>
    public float CorrectionSemitones { get; init; }

    /// <summary>The pitch that a synth should sound; in a Settled event, the one that a file's key is nearest to.</summary>
    public float OutputPitch => Pitch + CorrectionSemitones;

    /// <summary>Semitones from <see cref="Key"/> to the key where the pitch last came to rest: for a receiver that cannot bend.</summary>
    public int KeyShift { get; init; }

    /// <summary>The fundamental as heard, before tuning and transposition.</summary>
    public float FrequencyHz { get; init; }

    /// <summary>In an ensemble's Pitch event, on request: from <see cref="Pitch"/> to that of its unshared harmonics.</summary>
    public float OwnCents { get; init; }

    /// <summary>Likewise: how much of the note's harmonics other notes cover, from 0 to 1.</summary>
    public float Masking { get; init; }

    /// <summary>The note's own loudness; 0 is a full-scale sine.</summary>
    public float LevelDb { get; init; }

    /// <summary>From 0, where the fundamental is all, to 1, where the weight of the partials lies at the sixth or above.</summary>
    public float Brightness { get; init; }

    /// <summary>
    /// In an On: the sound ran on from the last note, with no new attack. In an Off: the sound has not stopped, so such an On may follow.
    /// </summary>
    public bool IsSlurred { get; init; }

    /// <summary>In a Settled event: in hindsight no note began here. It is a false note, or a fragment of an earlier one.</summary>
    public bool IsMistake { get; init; }

    /// <summary>In a Settled event: the velocity in hindsight, or 0 if that of the note-on stands.</summary>
    public int SettledVelocity { get; init; }

    /// <summary>In a Settled event: whether the input was taken for one note at a time.</summary>
    public bool IsAlone { get; init; }

    /// <summary>In a Settled event: the kind of sound that the input was taken for.</summary>
    public SoundKind Sound { get; init; }

    /// <summary>In a Settled event: the scale that the note was sent under.</summary>
    public Scale Scale { get; init; }
}
