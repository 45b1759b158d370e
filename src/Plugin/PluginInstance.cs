using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;

namespace RealtimePitch.Plugin;

/// <summary>One instance of the plugin. Only the constructor allocates; the host calls one method at a time.</summary>
internal sealed class PluginInstance
{
    private const int MaxBlockSamples = 1024;

    // Messages that the host's buffer cannot take wait for the next block. With this many waiting, only note-offs are added.
    private const int CongestedMessages = 1024;

    private readonly EngineOptions[] presets = [.. Settings.PresetNames.Select(name => Settings.FromPreset(name).Engine)];
    private readonly Queue<(long Frame, MidiMessage Message)> waiting = new(2 * CongestedMessages);
    private readonly PitchEngine engine = new();
    private readonly MidiEncoder encoder = new();
    private readonly int sampleRateHz;
    private Controls? inForce;
    private long blockStartFrame;
    private long engineStartFrame;

    /// <exception cref="ArgumentException">The engine cannot take the rate.</exception>
    public PluginInstance(int sampleRateHz)
    {
        this.sampleRateHz = sampleRateHz;
        engine.Prepare(sampleRateHz, MaxBlockSamples, presets[0]);
    }

    /// <summary>LV2 lets a plugin send nothing when it is deactivated, so notes left on then are released by the next run.</summary>
    public void Activate()
    {
        inForce = null;
        RestartEngine();
    }

    public void Run(ReadOnlySpan<float> samples, in Controls controls, ref AtomSequence output)
    {
        if (controls != inForce && waiting.Count < CongestedMessages)
        {
            Apply(controls);
        }

        for (int first = 0; first < samples.Length && inForce is { IsEnabled: true }; first += MaxBlockSamples)
        {
            foreach (ref readonly var note in engine.Process(samples.Slice(first, Math.Min(MaxBlockSamples, samples.Length - first))))
            {
                if (note.Kind == NoteEventKind.Off || waiting.Count < CongestedMessages)
                {
                    // On the last sample that the engine had to hear.
                    Enqueue(engineStartFrame + (long)Math.Round(note.SentSeconds * sampleRateHz) - 1, encoder.Encode(note));
                }
            }
        }

        Deliver(samples.Length, ref output);
        blockStartFrame += samples.Length;
    }

    private void Apply(in Controls controls)
    {
        if (inForce is { IsEnabled: false })
        {
            RestartEngine();
        }

        // The encoder ends the notes itself, so the engine's last reports of them are not needed.
        var options = controls.Over(presets[controls.Preset]);
        engine.Reconfigure(options);
        Enqueue(blockStartFrame, encoder.Start(MidiLayout.For(controls.Mode, options)));
        inForce = controls;
    }

    private void RestartEngine()
    {
        engine.Reset();
        engineStartFrame = blockStartFrame;
    }

    private void Enqueue(long frame, ReadOnlySpan<MidiMessage> messages)
    {
        foreach (var message in messages)
        {
            waiting.Enqueue((frame, message));
        }
    }

    private void Deliver(int blockFrames, ref AtomSequence output)
    {
        int frame = 0;
        while (blockFrames > 0 && waiting.TryPeek(out var next))
        {
            frame = (int)Math.Clamp(next.Frame - blockStartFrame, frame, blockFrames - 1);
            if (!output.TryAppend(frame, next.Message))
            {
                return;
            }

            waiting.Dequeue();
        }
    }
}
