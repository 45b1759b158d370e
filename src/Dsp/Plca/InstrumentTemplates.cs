using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Plca;

/// <summary>One instrument's spectral templates P(ω | s, p, q): one for each of its keys and each sound state.</summary>
/// <param name="Name">The instrument.</param>
/// <param name="FirstKeyIndex">Its lowest key, counted from A0.</param>
/// <param name="Levels">[key][state][bin], each the square root of a share of the template's peak, times 255.</param>
internal sealed record InstrumentTemplates(string Name, int FirstKeyIndex, byte[] Levels)
{
    /// <summary>Attack, sustain and decay.</summary>
    public const int States = 3;

    /// <summary>Those learned by <c>training/templates.py</c>.</summary>
    public static InstrumentTemplates[] BuiltIn { get; } = Load();

    public bool Covers(int keyIndex) => keyIndex >= FirstKeyIndex && (keyIndex - FirstKeyIndex) * States * Grid.Bins < Levels.Length;

    /// <summary>Adds one template, scaled to a sum of 1.</summary>
    public void AddTo(Span<float> sum, int keyIndex, int state)
    {
        var levels = Levels.AsSpan(((keyIndex - FirstKeyIndex) * States + state) * Grid.Bins, Grid.Bins);
        int total = 1;
        foreach (byte level in levels)
        {
            total += level * level;
        }

        float scale = 1f / total;
        for (int bin = 0; bin < levels.Length; bin++)
        {
            sum[bin] += levels[bin] * levels[bin] * scale;
        }
    }

    private static InstrumentTemplates[] Load()
    {
        using var reader = ModelFile.Open("templates.bin");
        var instruments = new InstrumentTemplates[reader.ReadInt32()];
        for (int i = 0; i < instruments.Length; i++)
        {
            instruments[i] = new(reader.ReadString(), reader.ReadInt32(), reader.ReadArray<byte>());
        }

        return instruments;
    }
}
