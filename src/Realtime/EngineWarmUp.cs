using RealtimePitch.Dsp;

namespace RealtimePitch.Realtime;

/// <summary>Takes a note from its onset to its end, so that the first real one does not wait for the compiler.</summary>
internal static class EngineWarmUp
{
    private const double NoteSeconds = 0.3;
    private const double NoteHz = 330;

    /// <summary>Leaves the engine reset.</summary>
    public static void Run(PitchEngine engine, int sampleRateHz, int blockSamples)
    {
        var block = new float[blockSamples];
        for (int first = 0; first < 2 * NoteSeconds * sampleRateHz; first += block.Length)
        {
            for (int i = 0; i < block.Length; i++)
            {
                double seconds = (double)(first + i) / sampleRateHz;
                block[i] = seconds < NoteSeconds ? (float)(0.4 * ((seconds * NoteHz % 1) - 0.5)) : 0;
            }

            engine.Process(block);
        }

        engine.Skip(1);
        engine.Flush();
        engine.Reset();
    }
}
