using System.Numerics;

namespace RealtimePitch.Dsp.Tests.Streams;

/// <summary>A sustained instrument whose partials stand at fixed multiples of its pitch.</summary>
internal sealed record Colour(double[] Ratios, double[] Amplitudes)
{
    public static Colour Bright { get; } = Harmonic(0.7, 1, 0.8, 0.7, 0.55, 0.45, 0.35, 0.3, 0.2, 0.15);

    public static Colour Hollow { get; } = Harmonic(1.4, 0.03, 0.6, 0.03, 0.2, 0.01, 0.04);

    public static Colour Harmonic(params double[] amplitudes) => new([.. amplitudes.Select((_, n) => n + 1.0)], amplitudes);

    public IEnumerable<BandNote> Plays(double startSeconds, double noteSeconds, params double[] pitches) =>
        pitches.Select((pitch, i) => new BandNote(this, pitch, startSeconds + i * noteSeconds, noteSeconds));
}

internal sealed record BandNote(Colour Colour, double Pitch, double StartSeconds, double Seconds);

/// <summary>Several players whose notes are known exactly.</summary>
internal static class Band
{
    public const int RateHz = 16_000;

    public static float[] Render(IReadOnlyCollection<BandNote> notes)
    {
        var samples = new float[(int)((notes.Max(note => note.StartSeconds + note.Seconds) + 0.3) * RateHz)];
        var random = new Random(1);
        foreach (var note in notes)
        {
            int first = (int)(note.StartSeconds * RateHz), count = (int)(note.Seconds * RateHz);
            foreach (var (ratio, amplitude) in note.Colour.Ratios.Zip(note.Colour.Amplitudes))
            {
                double hz = ratio * Synth.Hz(note.Pitch);
                var step = Complex.FromPolarCoordinates(1, Math.Tau * hz / RateHz);
                var phasor = Complex.FromPolarCoordinates(0.04 * amplitude, Math.Tau * random.NextDouble());
                for (int i = 0; i < count && hz < 0.45 * RateHz; i++, phasor *= step)
                {
                    samples[first + i] += (float)(Math.Min(1, Math.Min(i, count - i) / (0.015 * RateHz)) * phasor.Imaginary);
                }
            }
        }

        return samples;
    }

    /// <summary>Every event of a whole recording.</summary>
    public static List<NoteEvent> Hear(float[] samples, EngineOptions options, int blockSamples = 1024)
    {
        var engine = new PitchEngine();
        engine.Prepare(RateHz, blockSamples, options);
        return Hear(samples, engine, blockSamples);
    }

    public static List<NoteEvent> Hear(float[] samples, PitchEngine engine, int blockSamples = 1024)
    {
        List<NoteEvent> events = [];
        for (int at = 0; at < samples.Length; at += blockSamples)
        {
            events.AddRange(engine.Process(samples.AsSpan(at, Math.Min(blockSamples, samples.Length - at))));
        }

        events.AddRange(engine.Flush());
        return events;
    }

    /// <summary>The settled notes that hold a played note's pitch in its middle.</summary>
    public static IEnumerable<NoteEvent> Matches(this List<NoteEvent> events, BandNote note) => events.Where(each =>
        each.Kind == NoteEventKind.Settled && Math.Abs(each.Pitch - note.Pitch) < 0.5
        && each.TimeSeconds < note.StartSeconds + note.Seconds / 2 && each.EndSeconds > note.StartSeconds + note.Seconds / 2);
}
