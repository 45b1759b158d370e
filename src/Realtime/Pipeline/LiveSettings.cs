using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>Settings checked and worked out for each input beforehand, so that the analysis thread has only to switch to them.</summary>
internal sealed class LiveSettings(int inputs)
{
    /// <summary>A line-up of one for each name so far, so that going back to it allocates nothing.</summary>
    private readonly Dictionary<string, string[]> soloists = [];

    public SettingValues Values { get; private set; }

    public EngineOptions[] Engines { get; } = new EngineOptions[inputs];

    public MidiLayout Layout { get; private set; }

    /// <exception cref="ArgumentException">A setting is out of range; nothing has changed.</exception>
    public void Set(in SettingValues values)
    {
        var engine = values.Engine;
        engine.Validate();
        Values = values;
        bool namesEachInput = inputs > 1 && engine.Instruments.Count == inputs;
        for (int input = 0; input < inputs; input++)
        {
            Engines[input] = namesEachInput ? engine with { Instruments = Alone(engine.Instruments[input]) } : engine;
        }

        // Several inputs are analysed apart, and each counts as one stream.
        Layout = inputs == 1 || (MidiMode)values[SettingTable.MidiMode] == MidiMode.Mpe
            ? MidiLayout.For(values)
            : MidiLayout.For(values.With(SettingTable.MidiMode, (int)MidiMode.Single)) with { Mode = MidiMode.Streams };
    }

    private string[] Alone(string name) => soloists.TryGetValue(name, out string[]? known) ? known : soloists[name] = [name];
}
