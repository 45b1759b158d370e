using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Plca;

namespace RealtimePitch.Dsp.Profiles;

/// <summary>How one player sounds on one key.</summary>
/// <param name="Key">The MIDI key.</param>
/// <param name="Seconds">For how long it was heard.</param>
/// <param name="PartialsDb">The harmonic structure: each partial's level, from their sum.</param>
/// <param name="Templates">[sound state][bin]: PLCA's templates, each with a sum of 1.</param>
internal sealed record LearnedNote(int Key, float Seconds, float[] PartialsDb, float[] Templates)
{
    public const int TemplatesLength = InstrumentTemplates.States * Grid.Bins;

    /// <summary>One note for each key, from low to high; hearings of the same key are averaged by their lengths.</summary>
    public static LearnedNote[] Merge(IEnumerable<LearnedNote> notes) =>
        [.. notes.GroupBy(note => note.Key).OrderBy(same => same.Key).Select(same => same.Aggregate(Mean))];

    /// <summary>Templates as bytes, as <see cref="InstrumentTemplates.Levels"/> has them.</summary>
    public static byte[] Pack(float[] templates) => [.. templates.Chunk(Grid.Bins).SelectMany(template =>
    {
        float peak = Math.Max(template.Max(), 1e-12f);
        return template.Select(value => (byte)MathF.Round(255 * MathF.Sqrt(value / peak)));
    })];

    public static float[] Unpack(byte[] levels) => Normalised([.. levels.Select(level => (float)(level * level))]);

    public static float[] Normalised(float[] templates) => [.. templates.Chunk(Grid.Bins).SelectMany(template =>
    {
        float sum = Math.Max(template.Sum(), 1e-12f);
        return template.Select(value => value / sum);
    })];

    private static LearnedNote Mean(LearnedNote a, LearnedNote b)
    {
        float share = b.Seconds / (a.Seconds + b.Seconds);
        return new(a.Key, a.Seconds + b.Seconds, Blend(a.PartialsDb, b.PartialsDb), Blend(a.Templates, b.Templates));

        float[] Blend(float[] first, float[] second) => [.. first.Zip(second, (x, y) => float.Lerp(x, y, share))];
    }
}
