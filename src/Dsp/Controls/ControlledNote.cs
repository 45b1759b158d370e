using RealtimePitch.Dsp.Detection;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Controls;

/// <summary>
/// A note that was heard, and the note that is sent for it: none while the gate holds it back, and one after another under
/// <see cref="BendMode.Steps"/>. It keeps the transposition and the scale that it was sent under, as a held key of a keyboard does.
/// </summary>
internal sealed class ControlledNote
{
    /// <summary>The share of the way to a scale's next note that a bend covers in a hop.</summary>
    private const float GlideShare = 0.35f;
    private const double ShortestSeconds = 0.02;

    private readonly PitchRest rest = new();
    private PitchHold hold;
    private EngineOptions sentUnder;
    private Scale scale;
    private int transpose;
    private int key;
    private int restingKey;
    private float restingPitch;
    private float glidingPitch;
    private float loudestDb;
    private double onsetSeconds;

    /// <summary>Whether the sent note began later than the heard one, whose settled onset and pitch are then not its own.</summary>
    private bool isLatePart;

    /// <summary>The latest report of the heard note.</summary>
    public NoteEvent Heard { get; set; }

    /// <summary>The id that it goes out with; 0 while nothing has been sent.</summary>
    public long SentId { get; private set; }

    public int Velocity { get; private set; }

    /// <summary>Its own level over the input's, when last the gate was shut.</summary>
    public float ShareUnderGateDb { get; set; }

    public bool IsSounding => Heard.Kind is not (NoteEventKind.Off or NoteEventKind.Settled);

    /// <summary>Whether it has come to rest on another key than the one that was sent.</summary>
    public bool HasMoved => restingKey != key;

    /// <summary>When it came to that key.</summary>
    public double MovedSeconds { get; private set; }

    public void Hold(in NoteEvent on) => (Heard, SentId, ShareUnderGateDb, hold) = (on, 0, float.MinValue, new(on.Pitch));

    public void HoldPitch(in NoteEvent heard, KeyBeliefs beliefs, bool isLine) => hold.Follow(heard, beliefs, isLine);

    public NoteEvent Begin(long id, int sentKey, in EngineOptions options)
    {
        (scale, transpose, Velocity) = (options.Scale, options.Transpose, options.VelocityFor(Heard.Velocity));
        (SentId, key, restingKey, glidingPitch) = (id, sentKey, sentKey, sentKey);
        (restingPitch, loudestDb) = (Heard.Pitch + transpose, Heard.LevelDb);
        (onsetSeconds, isLatePart) = (Heard.TimeSeconds, Heard.Kind != NoteEventKind.On);
        sentUnder = options;
        rest.Reset();
        return Report(options.Bends) with { Kind = NoteEventKind.On };
    }

    public int VelocityFor(int heardVelocity) => sentUnder.VelocityFor(heardVelocity);

    /// <summary>Once a hop, after <see cref="Heard"/> has its pitch.</summary>
    public void Follow(BendMode bends)
    {
        loudestDb = Math.Max(loudestDb, Heard.LevelDb);
        if (rest.Hear(Heard.Pitch + transpose) is var (pitch, hops) && bends != BendMode.Off)
        {
            int nearest = PitchRest.KeyOf(pitch, scale, restingKey);
            if (nearest != restingKey && nearest is >= 0 and <= 127)
            {
                restingKey = nearest;
                MovedSeconds = Math.Max(Heard.TimeSeconds - hops * PitchEngine.HopSeconds, onsetSeconds + ShortestSeconds);
            }

            restingPitch = nearest == key ? pitch : restingPitch;
        }

        glidingPitch += GlideShare * (restingKey - glidingPitch);
    }

    /// <summary>Ends and settles the sent note, and begins one on the key that it has moved to.</summary>
    public void Step(long nextId, EventBuffer output)
    {
        var last = Report(BendMode.Steps) with { Pitch = restingPitch, FrequencyHz = FrequencyOf(restingPitch), KeyShift = 0 };
        last = last with { CorrectionSemitones = key - restingPitch, Scale = scale };
        output.Add(last with { Kind = NoteEventKind.Off, TimeSeconds = MovedSeconds, IsSlurred = true });
        output.Add(last with { Kind = NoteEventKind.Settled, TimeSeconds = onsetSeconds, EndSeconds = MovedSeconds, LevelDb = loudestDb });
        (SentId, key, onsetSeconds, isLatePart) = (nextId, restingKey, MovedSeconds, true);
        (restingPitch, loudestDb) = (Heard.Pitch + transpose, Heard.LevelDb);
        output.Add(Report(BendMode.Steps) with { Kind = NoteEventKind.On, TimeSeconds = onsetSeconds, IsSlurred = true });
    }

    /// <summary>The latest report, as it goes out.</summary>
    public NoteEvent Report(BendMode bends)
    {
        var report = Heard with { NoteId = SentId, Key = key, Velocity = Velocity, Pitch = Heard.Pitch + transpose };
        if (report.Kind == NoteEventKind.Settled)
        {
            return Settle(report with { Scale = scale });
        }

        float outputPitch = bends != BendMode.Follow ? restingKey : scale.IsChromatic ? hold.Pitch + transpose : glidingPitch;
        return report with
        {
            KeyShift = restingKey - key,
            CorrectionSemitones = outputPitch - report.Pitch,
            TimeSeconds = isLatePart ? Math.Max(report.TimeSeconds, onsetSeconds) : report.TimeSeconds,
        };
    }

    private NoteEvent Settle(NoteEvent settled)
    {
        settled = !isLatePart ? settled : settled with
        {
            TimeSeconds = onsetSeconds,
            EndSeconds = Math.Max(settled.EndSeconds, onsetSeconds + ShortestSeconds),
            Pitch = restingPitch,
            FrequencyHz = FrequencyOf(restingPitch),
            LevelDb = loudestDb,
        };
        return scale.IsChromatic && !isLatePart
            ? settled
            : settled with { CorrectionSemitones = PitchRest.KeyOf(settled.Pitch, scale, key) - settled.Pitch };
    }

    private float FrequencyOf(float pitch) => Heard.FrequencyHz * float.Exp2((pitch - transpose - Heard.Pitch) / 12);
}
