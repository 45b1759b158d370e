using RealtimePitch.Dsp;

namespace RealtimePitch.Realtime.Sound;

/// <summary>
/// One sounding note: harmonic partials, none at or over half the rate, so nothing aliases. One rotating phasor gives them all, by
/// sin((n + 1)θ) = 2·cos θ·sin(nθ) - sin((n - 1)θ). Pitch and envelope move once a slice, and the gain is ramped within it.
/// </summary>
internal sealed class SynthNote
{
    /// <summary>Of a note at full velocity: a chord of four then stays clear of the limiter.</summary>
    private const float FullGain = 0.28f;
    private const float SilentGain = 1e-4f;

    /// <summary>Smooths the steps between one hop's pitch or level and the next.</summary>
    private const float GlideSeconds = 0.005f;
    private const float SwellSeconds = 0.03f;

    private readonly float[] amplitudes = new float[Timbre.MostPartials];
    private Timbre timbre = Timbre.Of(default, program: 0);
    private float strength;
    private float pitch;
    private float goalPitch;
    private float loudestDb;
    private float swell;
    private float goalSwell;
    private float rise;
    private float fall;
    private (float Cosine, float Sine) phase;

    /// <summary>The engine's id of its note; 0 once that has ended.</summary>
    public long NoteId { get; private set; }

    /// <summary>0 once it has died away.</summary>
    public float Gain { get; private set; }

    public bool IsAudible => NoteId != 0 || Gain > 0;

    public void Begin(in NoteEvent note, Timbre newTimbre, int? expression)
    {
        (timbre, strength, pitch, loudestDb) = (newTimbre, Math.Max(1, note.Velocity) / 127f, note.OutputPitch, note.LevelDb);
        Follow(note, expression);
        (rise, fall, swell, phase, Gain) = (0, 1, goalSwell, (1, 0), 0);
    }

    /// <param name="note">Its own report, or the On of a note that is slurred from it and keeps its envelope.</param>
    /// <param name="expression">Where there is one, it gives the loudness in the velocity's place.</param>
    public void Follow(in NoteEvent note, int? expression)
    {
        (NoteId, goalPitch, loudestDb) = (note.NoteId, note.OutputPitch, Math.Max(loudestDb, note.LevelDb));

        // A voice that follows the level takes half its fall in decibels, so that a plucked string still sings on.
        goalSwell = expression is int value ? MathF.Pow(value / 127f / strength, 2)
            : timbre.FollowsLevel ? MathF.Pow(10, (note.LevelDb - loudestDb) / 40)
            : 1;
    }

    public void Release() => NoteId = 0;

    /// <summary>Adds a slice of well under a millisecond.</summary>
    public void AddTo(Span<float> slice, int sampleRateHz, float tuningHz)
    {
        float seconds = (float)slice.Length / sampleRateHz;
        pitch += (goalPitch - pitch) * Share(seconds, GlideSeconds);
        swell += (goalSwell - swell) * Share(seconds, SwellSeconds);
        rise += (1 - rise) * Share(seconds, timbre.AttackSeconds);
        fall += NoteId != 0 ? (timbre.Sustain - fall) * Share(seconds, timbre.DecaySeconds) : -fall * Share(seconds, timbre.ReleaseSeconds);

        // General MIDI's curve: the amplitude goes with the square of the velocity.
        float envelope = rise * fall * swell, gain = Gain, endGain = FullGain * strength * strength * envelope;
        Gain = NoteId == 0 && endGain < SilentGain ? 0 : endGain;

        float cycles = tuningHz * float.Exp2((pitch - 69) / 12) / sampleRateHz, gainStep = (Gain - gain) / slice.Length;
        var partials = Shape(cycles, float.Lerp(timbre.Darkest, timbre.Brightest, Math.Min(1, strength * envelope)));
        var (turnSine, turnCosine) = MathF.SinCos(MathF.Tau * cycles);
        var (cosine, sine) = phase;
        foreach (ref float sample in slice)
        {
            (cosine, sine) = (cosine * turnCosine - sine * turnSine, sine * turnCosine + cosine * turnSine);
            float sum = 0, partial = sine, below = 0;
            foreach (float amplitude in partials)
            {
                sum += amplitude * partial;
                (partial, below) = (2 * cosine * partial - below, partial);
            }

            sample += (gain += gainStep) * sum;
        }

        float length = float.Hypot(cosine, sine);
        phase = (cosine / length, sine / length);
    }

    private static float Share(float seconds, float timeConstantSeconds) => 1 - MathF.Exp(-seconds / timeConstantSeconds);

    /// <summary>A partial fades out over the last tenth below half the rate, so that a bend does not make it click.</summary>
    private ReadOnlySpan<float> Shape(float cyclesPerSample, float brightness)
    {
        int count = 0;
        for (float tilt = 1; count < timbre.Partials.Length && (count + 1) * cyclesPerSample < 0.5f; count++, tilt *= brightness)
        {
            amplitudes[count] = timbre.Partials[count] * tilt * Math.Min(1, 20 * (0.5f - (count + 1) * cyclesPerSample));
        }

        return amplitudes.AsSpan(0, count);
    }
}
