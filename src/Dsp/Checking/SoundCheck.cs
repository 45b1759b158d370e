using RealtimePitch.Dsp.Controls;

namespace RealtimePitch.Dsp.Checking;

/// <summary>
/// Listens to a few seconds of silence, then to soft and to hard notes. The order only guides the player: the result comes from the
/// quietest second and the spread of the notes, so any recording that has both will do. It allocates, so it is not for an audio thread.
/// </summary>
public sealed class SoundCheck
{
    private const double SilenceSeconds = 3;
    private const int NotesPerStep = 4;

    /// <summary>A step lasts this long from its first note.</summary>
    private const double PlayingSeconds = 4;

    /// <summary>A step is given up after this long.</summary>
    private const double PatienceSeconds = 15;
    private const float ClipLevel = 0.999f;
    private const int MostNotes = 10_000;
    private const int BlockSamples = 64;
    private const string RingingPrompt = "Keep silent, and stop the note that still rings";

    private static readonly string[] Prompts = ["Keep silent", "Play a few soft notes", "Now play a few hard notes"];

    private readonly PitchEngine engine = new();
    private readonly NoiseGate meter = new();
    private readonly QuietestSecond room;
    private readonly Dictionary<long, CheckedNote> notes = [];
    private readonly float[] block = new float[BlockSamples];
    private readonly int sampleRateHz;
    private long heardSamples;
    private long clippedSamples;
    private float hopPeak;
    private int step;
    private double stepStartSeconds;

    /// <param name="sampleRateHz">The input's.</param>
    /// <param name="options">What is played. The gate, the velocities and the other controls are left out.</param>
    public SoundCheck(int sampleRateHz, in EngineOptions options)
    {
        (this.sampleRateHz, room) = (sampleRateHz, new(sampleRateHz));
        engine.Prepare(sampleRateHz, BlockSamples, options with
        {
            Transpose = 0,
            Scale = default,
            Bends = BendMode.Off,
            Dynamics = 1,
            GateDb = EngineOptions.GateOffDb,
            VelocityRange = VelocityRange.Full,
        });
    }

    /// <summary>What the player should do now; null once enough has been heard. It may listen on all the same.</summary>
    public string? Prompt => step == 0 && Seconds > SilenceSeconds + 0.1 ? RingingPrompt : Prompts.ElementAtOrDefault(step);

    private double Seconds => (double)heardSamples / sampleRateHz;

    /// <summary>Takes the next samples, in blocks of any size.</summary>
    public void Listen(ReadOnlySpan<float> samples)
    {
        foreach (float raw in samples)
        {
            float sample = float.IsFinite(raw) ? raw : 0;
            room.Listen(sample, Seconds);
            clippedSamples += Math.Abs(sample) >= ClipLevel ? 1 : 0;
            hopPeak = Math.Max(hopPeak, Math.Abs(sample));
            block[heardSamples++ % BlockSamples] = sample;
            if (heardSamples % BlockSamples == 0)
            {
                Analyse();
            }
        }
    }

    /// <summary>What has been found so far.</summary>
    public SoundCheckResult Result()
    {
        var played = Played();
        bool hadSilence = !room.WasFading
            && !played.Any(note => note.OnsetSeconds < room.MiddleSeconds && note.EndSeconds > room.MiddleSeconds);
        return new(room.PeakDb, hadSilence, hadSilence ? room.FindHum() : null, clippedSamples, played, engine.Options.TuningHz);
    }

    private void Analyse()
    {
        long hopsBefore = engine.HopCount;
        var events = engine.Process(block);
        if (engine.HopCount == hopsBefore)
        {
            return;
        }

        meter.Hear([hopPeak]);
        hopPeak = 0;
        foreach (ref readonly var report in events)
        {
            if (report.Kind == NoteEventKind.On && notes.Count < MostNotes)
            {
                notes[report.NoteId] = new(report, meter.LevelDb);
            }
            else if (report.Kind == NoteEventKind.Pitch && notes.TryGetValue(report.NoteId, out var note))
            {
                note.Hear(report, meter.LevelDb);
            }
        }

        if (Prompt is not null && IsStepOver())
        {
            (step, stepStartSeconds) = (step + 1, Seconds);
        }
    }

    private bool IsStepOver()
    {
        if (step == 0 || engine.HopCount % 16 != 0)
        {
            return step == 0 && Seconds >= (room.IsFading ? PatienceSeconds : SilenceSeconds);
        }

        var played = Array.FindAll(Played(), note => note.OnsetSeconds >= stepStartSeconds);
        return Seconds - stepStartSeconds >= PatienceSeconds
            || (played.Length >= NotesPerStep && Seconds - played[0].OnsetSeconds >= PlayingSeconds);
    }

    /// <summary>The notes that were meant, neither part of the room nor ringing from before, and of each chord the hardest.</summary>
    private CheckedNote[] Played()
    {
        const double ChordSeconds = 0.08, AboveRoomDb = 3, LeftOverSeconds = 0.05;
        var clear = notes.Values.Where(note =>
            note.IsMeant && note.OnsetSeconds > LeftOverSeconds && !(note.PeakDb < room.PeakDb + AboveRoomDb));
        List<CheckedNote> played = [];
        foreach (var note in clear.OrderBy(note => note.OnsetSeconds))
        {
            if (played is not [.., var last] || note.OnsetSeconds - last.OnsetSeconds > ChordSeconds)
            {
                played.Add(note);
            }
            else if (note.Velocity > last.Velocity)
            {
                played[^1] = note;
            }
        }

        return [.. played];
    }
}
