using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>Settings checked and worked out for each input beforehand, so that the analysis thread has only to switch to them.</summary>
internal sealed class LiveSettings
{
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public LiveSettings(Settings settings, int inputs)
    {
        var engine = settings.Engine;
        engine.Validate();
        bool namesEachInput = inputs > 1 && engine.Instruments.Count == inputs;
        Settings = settings;
        Engines = namesEachInput
            ? [.. engine.Instruments.Select(name => engine with { Instruments = [name] })]
            : [.. Enumerable.Repeat(engine, inputs)];

        // Several inputs are analysed apart, and each counts as one stream.
        Layout = inputs == 1 || settings.MidiMode == MidiMode.Mpe
            ? MidiLayout.For(settings.Values)
            : MidiLayout.For(settings.Values.With(SettingTable.MidiMode, (int)MidiMode.Single)) with { Mode = MidiMode.Streams };
    }

    public Settings Settings { get; }

    public EngineOptions[] Engines { get; }

    public MidiLayout Layout { get; }
}
