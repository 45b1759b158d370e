using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Hindsight;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Controls;

/// <summary>
/// The performer's controls, between the notes that were heard and those that are sent: gate, range, transposition, scale, dynamics
/// and bends; and how they were played. Any of them may change between two hops, and no note ends for it.
/// </summary>
internal sealed class ControlStage
{
    /// <summary>Beyond the events that come in: a step adds three, and each note may have a second in unison.</summary>
    public const int MostAddedEventsPerHop = 3 * 2 * EngineOptions.MaxNotes;

    /// <summary>A held-back note begins when the gate opens, unless its share of the input fell by more: another opened it.</summary>
    private const float MostLostShareDb = 3;
    private const int NoKey = -100;

    /// <summary>Those in use come first, oldest first. There is room for every note that may wait to be settled.</summary>
    private readonly ControlledNote[] notes =
        [.. Enumerable.Range(0, HindsightStage.MostWaitingNotes + 1).Select(_ => new ControlledNote())];

    /// <summary>For each key outside the scale, where it went last time.</summary>
    private readonly int[] lastChoices = new int[128];
    private readonly NoiseGate gate = new();
    private readonly Articulation articulation = new();
    private EngineOptions options;
    private int count;
    private long lastId;

    public bool IsGateOpen => gate.Admits(0);

    public bool PassesUnsent { get; set; }

    public void Adjust(in EngineOptions newOptions) => (options, gate.ThresholdDb) = (newOptions, newOptions.GateDb);

    public void Reset(in EngineOptions newOptions)
    {
        (count, lastId) = (0, 0);
        Array.Fill(lastChoices, NoKey);
        gate.Reset();
        articulation.Reset();
        Adjust(newOptions);
    }

    /// <summary>Once a hop, before its events.</summary>
    public void Listen(ReadOnlySpan<float> hop)
    {
        gate.Hear(hop);
        articulation.Hear(hop);
    }

    /// <summary>The lowest and the highest key, as heard, of the notes that sound; null in a rest.</summary>
    public (int Lowest, int Highest)? SoundingKeys()
    {
        (int Lowest, int Highest)? keys = null;
        foreach (var note in notes.AsSpan(0, count))
        {
            if (note is { IsSounding: true, SentId: > 0 })
            {
                int key = (int)MathF.Round(note.Heard.Pitch);
                keys = (Math.Min(key, keys?.Lowest ?? key), Math.Max(key, keys?.Highest ?? key));
            }
        }

        return keys;
    }

    /// <summary>Takes a hop's events, which have not been transposed, and what they were heard in.</summary>
    public void Apply(ReadOnlySpan<NoteEvent> heard, KeyBeliefs beliefs, Spectrum spectrum, EventBuffer output)
    {
        foreach (var report in heard)
        {
            var described = report.Kind switch
            {
                NoteEventKind.On =>
                    report with { Brightness = Brightness.Of(report.Pitch, spectrum), IsSlurred = articulation.IsSmooth(options.Sound) },
                NoteEventKind.Pitch => report with { Brightness = Brightness.Of(report.Pitch, spectrum) },
                NoteEventKind.Off => report with { IsSlurred = articulation.IsUnbroken },
                _ => report,
            };
            if (report.Kind == NoteEventKind.On)
            {
                articulation.BeginNote();
            }
            else if (report.Kind == NoteEventKind.Pitch && IndexOf(report.NoteId) is >= 0 and int at)
            {
                notes[at].HoldPitch(report, beliefs, isLine: Ears.For(options) == Ear.Bass || options.Voices == 1);
            }

            Take(described, output);
        }
    }

    /// <summary>Takes the events that end every note, after which no sound runs on.</summary>
    public void Flush(ReadOnlySpan<NoteEvent> heard, EventBuffer output)
    {
        foreach (ref readonly var report in heard)
        {
            Take(report, output);
        }
    }

    /// <summary>-1 for a note that there was no room for.</summary>
    private int IndexOf(long heardId)
    {
        int at = count - 1;
        while (at >= 0 && notes[at].Heard.NoteId != heardId)
        {
            at--;
        }

        return at;
    }

    private void Take(in NoteEvent report, EventBuffer output)
    {
        if (report.Kind == NoteEventKind.Unsent)
        {
            PassUnsent(report, output);
        }
        else if (report.Kind == NoteEventKind.On && count < notes.Length)
        {
            notes[count].Hold(report);
            TryBegin(notes[count++], output);
        }
        else if (IndexOf(report.NoteId) is >= 0 and int at)
        {
            var note = notes[at];
            note.Heard = report;
            Forward(note, output);
            if (report.Kind == NoteEventKind.Settled)
            {
                notes.AsSpan(at + 1, --count - at).CopyTo(notes.AsSpan(at));
                notes[count] = note;
            }
        }
    }

    private void Forward(ControlledNote note, EventBuffer output)
    {
        bool isNow = note.Heard.Kind == NoteEventKind.Pitch;
        if (note.SentId == 0 && !(isNow && TryBegin(note, output)))
        {
            return;
        }

        if (isNow)
        {
            note.Follow(options.Bends);
            if (options.Bends == BendMode.Steps && note.HasMoved)
            {
                note.Step(++lastId, output);
            }
        }

        var report = note.Report(options.Bends);
        output.Add(report.SettledVelocity > 0 ? report with { SettledVelocity = note.VelocityFor(report.SettledVelocity) } : report);
    }

    private void PassUnsent(in NoteEvent heard, EventBuffer output)
    {
        float pitch = heard.Pitch + options.Transpose;
        int key = options.Scale.Nearest(pitch), velocity = options.VelocityFor(heard.Velocity);
        if (PassesUnsent && key is >= 0 and <= 127 && gate.Admitted(heard.SentSeconds - heard.TimeSeconds))
        {
            output.Add(heard with
            {
                Key = key,
                Pitch = pitch,
                CorrectionSemitones = options.Scale.IsChromatic ? 0 : key - pitch,
                Scale = options.Scale,
                Velocity = velocity,
                SettledVelocity = velocity,
            });
        }
    }

    private bool TryBegin(ControlledNote note, EventBuffer output)
    {
        var heard = note.Heard;
        float shareDb = heard.LevelDb - gate.LevelDb;
        if (!gate.Admits(heard.SentSeconds - heard.TimeSeconds))
        {
            note.ShareUnderGateDb = shareDb;
            return false;
        }

        if (shareDb < note.ShareUnderGateDb - MostLostShareDb || KeyFor(heard) is not (>= 0 and <= 127 and int key))
        {
            return false;
        }

        output.Add(note.Begin(++lastId, key, options));
        return true;
    }

    private int KeyFor(in NoteEvent heard)
    {
        int key = heard.Key + options.Transpose;
        if (heard.Key < options.LowestKey || heard.Key > options.HighestKey || key is < 0 or > 127)
        {
            return NoKey;
        }

        float pitch = heard.Pitch + options.Transpose;
        return options.Scale.Contains(key)
            ? key
            : lastChoices[key] = PitchRest.KeyOf(pitch, options.Scale, lastChoices[key]);
    }
}
