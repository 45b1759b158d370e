using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Plca;

/// <summary>
/// The sources s that PLCA chooses between: the instruments of a known line-up, or else families of the instruments that
/// suit the kind of sound. Averaging a family keeps the work per hop independent of how many instruments there are.
/// </summary>
internal sealed class TemplateDictionary
{
    public const int MostSources = 7;

    private const int States = InstrumentTemplates.States;

    private static readonly string[][] Sustained =
    [
        ["violin", "viola", "cello", "double-bass"], ["clarinet"], ["saxophone", "oboe", "bassoon"],
        ["trumpet", "horn", "trombone", "tuba"], ["flute", "voice"],
    ];

    private static readonly string[][] General = [.. Sustained, ["acoustic-guitar", "electric-guitar", "electric-bass"], ["piano"]];
    private static readonly string[][] Plucked = [["acoustic-guitar"], ["electric-guitar"], ["electric-bass"]];
    private static readonly string[][] Keyboards = [["piano"], ["harpsichord"], ["acoustic-guitar"]];
    private static readonly string[][] Voices = [["voice"], ["horn", "trombone"], ["saxophone"], ["flute"]];

    /// <summary>A pluck's timbre varies widely, and with no network, what the sources cannot fit becomes an overtone's note.</summary>
    private static readonly string[][] PluckedWithoutNetwork = [.. Plucked, ["piano"], .. Sustained[1..4]];

    /// <summary>As in the paper's test on a Disklavier.</summary>
    private static readonly string[][] PianoWithoutNetwork = [["piano"]];

    private readonly ArraySegment<float> templates = Lanes.Aligned<float>(Grid.Keys * MostSources * States * Grid.Bins);
    private readonly int[] sourceCounts = new int[Grid.Keys];
    private string[][]? builtFamilies;
    private IReadOnlyList<string>? builtLineUp;

    /// <summary>The number of sources that can play a key; at least one.</summary>
    public int SourceCount(int keyIndex) => sourceCounts[keyIndex];

    public Span<float> Template(int keyIndex, int source, int state) =>
        templates.AsSpan(((keyIndex * MostSources + source) * States + state) * Grid.Bins, Grid.Bins);

    /// <summary>Rebuilds in place, if the settings call for other sources.</summary>
    public void Configure(in EngineOptions options)
    {
        var families = options.Sound switch
        {
            SoundKind.Sustained => Sustained,
            SoundKind.Plucked => options.Detector == DetectorKind.Plca ? PluckedWithoutNetwork : Plucked,
            SoundKind.Piano => options.Detector == DetectorKind.Plca ? PianoWithoutNetwork : Keyboards,
            SoundKind.Voice or SoundKind.Speech => Voices,
            _ => General,
        };
        if (builtFamilies == families && ReferenceEquals(builtLineUp, options.Instruments))
        {
            return;
        }

        (builtFamilies, builtLineUp) = (families, options.Instruments);
        Array.Clear(sourceCounts);
        for (int key = 0; key < Grid.Keys; key++)
        {
            for (int i = 0; i < options.Instruments.Count; i++)
            {
                var instrument = InstrumentCatalog.Find(options.Instruments[i]);
                var own = instrument?.Profile?.Templates;
                string name = instrument?.BuiltInName ?? options.Instruments[i];
                AddSource(key, [name], own?.Covers(key) == true ? [own] : InstrumentTemplates.BuiltIn);
            }

            foreach (string[] family in families.AsSpan(0, sourceCounts[key] == 0 ? families.Length : 0))
            {
                AddSource(key, family, InstrumentTemplates.BuiltIn);
            }

            if (sourceCounts[key] == 0)
            {
                AddSource(key, ["piano"], InstrumentTemplates.BuiltIn);
            }
        }
    }

    private void AddSource(int key, ReadOnlySpan<string> members, ReadOnlySpan<InstrumentTemplates> among)
    {
        int source = sourceCounts[key], found = 0;
        if (source == MostSources)
        {
            return;
        }

        var states = templates.AsSpan((key * MostSources + source) * States * Grid.Bins, States * Grid.Bins);
        states.Clear();
        foreach (var instrument in among)
        {
            if (members.Contains(instrument.Name) && instrument.Covers(key))
            {
                found++;
                for (int state = 0; state < States; state++)
                {
                    instrument.AddTo(Template(key, source, state), key, state);
                }
            }
        }

        if (found > 0)
        {
            Kernels.Scale(states, 1f / found);
            sourceCounts[key]++;
        }
    }
}
