using RealtimePitch.Dsp.Blind;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Tests.Streams;
using RealtimePitch.Dsp.Tracking;

namespace RealtimePitch.Dsp.Tests.Blind;

/// <summary>Two invented inharmonic instruments play random tunes in overlapping ranges.</summary>
internal sealed class BlindTrial
{
    private const double Seconds = 15;
    private const double LearningSeconds = 5;

    private readonly List<BandNote>[] parts;

    public BlindTrial(int seed)
    {
        var random = new Random(seed);
        parts = [Tune(random, Inharmonic(random), 60, 76), Tune(random, Inharmonic(random), 52, 68)];
    }

    /// <summary>
    /// The percentage of hops after the first five seconds at which a part's track is missing or more than a quarter-tone off, under the
    /// better pairing of parts and streams and each track's commonest offset.
    /// </summary>
    public double ErrorPercent(BlindConstraints constraints)
    {
        var events = Hear(constraints);
        var settled = events.Where(each => each.Kind == NoteEventKind.Settled).ToDictionary(each => each.NoteId);
        var tracks = events
            .Where(each => each.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch)
            .Where(each => each.TimeSeconds >= settled[each.NoteId].TimeSeconds && each.TimeSeconds <= settled[each.NoteId].EndSeconds)
            .GroupBy(each => (settled[each.NoteId].Stream, Hop: (int)Math.Round(each.TimeSeconds / PitchEngine.HopSeconds)))
            .ToDictionary(points => points.Key, points => points.MaxBy(each => each.NoteId).Pitch);
        return Math.Min(Wrong(0, 1) + Wrong(1, 2), Wrong(0, 2) + Wrong(1, 1)) / 2;

        double Wrong(int part, int stream)
        {
            var hops = Enumerable.Range(
                (int)(LearningSeconds / PitchEngine.HopSeconds), (int)((Seconds - LearningSeconds) / PitchEngine.HopSeconds));
            double[] offsets = [.. hops.Select(hop => tracks.GetValueOrDefault((stream, hop), float.NaN)
                - parts[part].Last(note => note.StartSeconds <= hop * PitchEngine.HopSeconds).Pitch)];
            double commonest = offsets.Select(offset => Math.Round(offset, 1)).Distinct()
                .MaxBy(candidate => offsets.Count(offset => Math.Abs(offset - candidate) <= 0.25));
            return 100.0 * offsets.Count(offset => !(Math.Abs(offset - commonest) <= 0.5)) / offsets.Length;
        }
    }

    /// <summary>Six partials, each a random three to ten semitones above the last.</summary>
    private static Colour Inharmonic(Random random)
    {
        double semitones = 0;
        return new(
            [1, .. Enumerable.Range(0, 5).Select(_ => double.Exp2((semitones += 3 + 7 * random.NextDouble()) / 12))],
            [.. Enumerable.Range(0, 6).Select(n => (0.4 + 0.6 * random.NextDouble()) * Math.Pow(0.85, n))]);
    }

    private static List<BandNote> Tune(Random random, Colour colour, int lowest, int highest)
    {
        List<BandNote> notes = [];
        int pitch = (lowest + highest) / 2;
        for (double now = 0; now < Seconds; now += notes[^1].Seconds)
        {
            int step = random.Next(1, 6) * (random.Next(2) * 2 - 1);
            pitch += pitch + step < lowest || pitch + step > highest ? -step : step;
            notes.Add(new(colour, pitch, now, 0.3 + 0.5 * random.NextDouble()));
        }

        return notes;
    }

    private List<NoteEvent> Hear(BlindConstraints constraints)
    {
        float[] samples = Band.Render([.. parts[0], .. parts[1]]);
        var (analyser, output) = (new HopAnalyser(constraints), new EventBuffer(HopAnalyser.MostEventsPerFlush));
        analyser.Reset(new() { Detector = DetectorKind.Blind, Voices = 2 });
        List<NoteEvent> events = [];
        HopClock clock = default;
        for (int end = Grid.HopSamples; end <= samples.Length; end += Grid.HopSamples)
        {
            clock = new((double)end / Grid.RateHz, (double)end / Grid.RateHz, 440);
            analyser.Analyse(samples.AsSpan((end - Grid.HopSamples)..end), clock, false, output);
            events.AddRange(output.Events);
            output.Clear();
        }

        analyser.Flush(clock, output);
        return [.. events, .. output.Events];
    }
}
