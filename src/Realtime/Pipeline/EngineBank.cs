using RealtimePitch.Dsp;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>An engine for each input, driven as one. With several, each input is one stream, and note ids stay unique.</summary>
internal sealed class EngineBank
{
    private readonly PitchEngine[] engines;
    private readonly float[] oneInput;
    private readonly Action<NoteEvent> publish;

    public EngineBank(int sampleRateHz, int maxBlockFrames, LiveSettings settings, Action<NoteEvent> publish)
    {
        this.publish = publish;
        oneInput = new float[maxBlockFrames];
        engines = new PitchEngine[settings.Engines.Length];
        for (int input = 0; input < engines.Length; input++)
        {
            engines[input] = new() { ReportsUnsent = true, ReadsOwnHarmonics = true };
            engines[input].Prepare(sampleRateHz, maxBlockFrames, settings.Engines[input]);
        }
    }

    public long HopCount => engines[0].HopCount;

    public double TuningHz => engines[0].TuningHz;

    public void Process(ReadOnlySpan<float> interleaved, bool reduceWork)
    {
        var samples = oneInput.AsSpan(0, interleaved.Length / engines.Length);
        for (int input = 0; input < engines.Length; input++)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = interleaved[(i * engines.Length) + input];
            }

            engines[input].ReduceWork = reduceWork;
            Publish(engines[input].Process(samples), input);
        }
    }

    public void Flush()
    {
        for (int input = 0; input < engines.Length; input++)
        {
            Publish(engines[input].Flush(), input);
        }
    }

    public void Reconfigure(LiveSettings settings)
    {
        for (int input = 0; input < engines.Length; input++)
        {
            Publish(engines[input].Adjust(settings.Engines[input]), input);
        }
    }

    public void Skip(long frames)
    {
        foreach (var engine in engines)
        {
            engine.Skip(frames);
        }
    }

    public void CopySpectrumDb(Span<float> loudest)
    {
        Span<float> other = stackalloc float[PitchEngine.SpectrumBins];
        engines[0].CopySpectrumDb(loudest);
        foreach (var engine in engines.AsSpan(1))
        {
            engine.CopySpectrumDb(other);
            for (int bin = 0; bin < other.Length; bin++)
            {
                loudest[bin] = Math.Max(loudest[bin], other[bin]);
            }
        }
    }

    private void Publish(ReadOnlySpan<NoteEvent> events, int input)
    {
        foreach (ref readonly var note in events)
        {
            long id = ((note.NoteId - 1) * engines.Length) + input + 1;
            publish(engines.Length == 1 ? note : note with { NoteId = id, Stream = input + 1 });
        }
    }
}
