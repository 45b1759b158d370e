using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Realtime.Sound;

/// <summary>
/// One sound of the synth. Partial n has the amplitude <c>Partials[n] · brightness^n</c>, counted from 0. The envelope rises, then
/// falls toward the sustain, and the brightness goes with the envelope and the velocity. Times are time constants.
/// </summary>
internal sealed record Timbre(float[] Partials, float AttackSeconds, float DecaySeconds, float Sustain, float ReleaseSeconds)
{
    public const int MostPartials = 12;

    /// <summary>In the order of <see cref="SynthVoice"/>.</summary>
    private static readonly Timbre[] All =
    [
        new([1, 0.55f, 0.3f, 0.26f, 0.1f, 0.08f, 0.1f, 0.03f], 0.001f, 1.1f, 0.15f, 0.06f) { Darkest = 0.3f },
        new([0.65f, 0.55f, 0.35f, 0.25f, 0, 0.14f, 0, 0.1f], 0.002f, 0.05f, 0.8f, 0.025f) { Darkest = 0.85f },
        new(Sawtooth(0.75f, evenShare: 1), 0.06f, 2, 0.85f, 0.2f) { Darkest = 0.5f, Brightest = 0.85f },
        new(Sawtooth(0.85f, evenShare: 0.5f), 0.002f, 0.2f, 0.85f, 0.03f) { Darkest = 0.55f, Brightest = 0.97f, FollowsLevel = true },
    ];

    public float Darkest { get; private init; }

    public float Brightest { get; private init; } = 1;

    /// <summary>Whether it fades and swells with the note that is played.</summary>
    public bool FollowsLevel { get; private init; }

    /// <summary>The voice, unless there is a General MIDI program, counted from 1: then the nearest to its family.</summary>
    public static Timbre Of(SynthVoice voice, int program) => All[(int)(program switch
    {
        0 => voice,
        >= 17 and <= 24 => SynthVoice.Organ,
        (>= 41 and <= 56) or (>= 89 and <= 104) => SynthVoice.Pad,
        >= 57 and <= 88 => SynthVoice.Lead,
        _ => SynthVoice.Keys,
    })];

    private static float[] Sawtooth(float gain, float evenShare) =>
        [.. Enumerable.Range(1, MostPartials).Select(n => gain * (n % 2 == 0 ? evenShare : 1) / n)];
}
