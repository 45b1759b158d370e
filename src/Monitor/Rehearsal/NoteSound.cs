using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Sounds notes at the pitches that were played, in a plain tone whose harmonics beat where a chord is out of tune.</summary>
internal sealed class NoteSound(List<HeardNote> notes)
{
    public const int RateHz = 32_000;

    private const int CycleSamples = 2048;
    private const int MostHarmonics = 6;
    private const double FadeSeconds = 0.015;

    /// <summary>One cycle with one harmonic, with two, and so on.</summary>
    private static readonly float[][] Cycles =
    [
        .. Enumerable.Range(1, MostHarmonics).Select(count => Enumerable.Range(0, CycleSamples).Select(i =>
            (float)Enumerable.Range(1, count).Sum(harmonic => Math.Sin(Math.Tau * harmonic * i / CycleSamples) / harmonic)).ToArray()),
    ];

    public void Read(long from, Span<float> samples)
    {
        samples.Clear();
        foreach (var note in notes)
        {
            var (first, end, hz) = ((long)(note.OnsetSeconds * RateHz), (long)(note.EndSeconds * RateHz), HeardNote.HzOf(note.Pitch));
            if (end > from && first < from + samples.Length)
            {
                // Half the contrast in decibels keeps the balance audible, and the softest player too.
                double gain = Math.Pow(10, note.LevelDb / 40);
                float[] cycle = Cycles[Math.Clamp((int)(RateHz / 2 / hz), 1, MostHarmonics) - 1];
                for (long at = Math.Max(first, from); at < Math.Min(end, from + samples.Length); at++)
                {
                    double envelope = Math.Min(1, Math.Min(at - first, end - at) / (FadeSeconds * RateHz));
                    long phase = (long)((at - first) * hz * CycleSamples / RateHz) % CycleSamples;
                    samples[(int)(at - from)] += (float)(gain * envelope * cycle[phase]);
                }
            }
        }
    }
}
