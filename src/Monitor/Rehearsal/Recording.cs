using System.Text.Json;
using RealtimePitch.Dsp;
using RealtimePitch.Files;
using RealtimePitch.Files.Decoding;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>A recording that was dropped on the page, and its analysis on a thread of its own. Its name is only ever shown.</summary>
internal sealed class Recording : IDisposable
{
    public const long MaxBytes = 1_000_000_000;
    public const int MaxMinutes = 90;

    private const int BlockSamples = 4096;

    private static int count;

    private readonly int number = Interlocked.Increment(ref count);
    private readonly double? wholeSeconds;
    private volatile bool isCancelled;
    private volatile bool isDone;
    private volatile string? problem;

    /// <summary>Takes over the file.</summary>
    /// <exception cref="UsageException">It is no audio, or too long.</exception>
    public Recording(FileStream file, string name, EngineOptions options)
    {
        var audio = AudioFile.Open(file, name);
        if (audio.Seconds > 60 * MaxMinutes)
        {
            audio.Dispose();
            throw new UsageException($"{name}: {TooLong}");
        }

        (Options, wholeSeconds, Take) = (options, audio.Seconds, new(name) { Audio = new(audio.SampleRateHz, 60 * MaxMinutes + 1) });
        new Thread(() => Analyse(audio)) { Name = "recording", IsBackground = true, Priority = ThreadPriority.Lowest }.Start();
    }

    public Take Take { get; }

    /// <summary>What it is heard with.</summary>
    public EngineOptions Options { get; }

    private static string TooLong => $"the page takes {MaxMinutes} minutes at most; 'rtpitch transcribe --report' takes any length";

    public void Write(Utf8JsonWriter json)
    {
        bool hasEnded = isDone;
        double seconds = Take.Audio!.Span?.ToSeconds ?? 0;
        json.WriteStartObject();
        json.WriteNumber("number", number);
        json.WriteString("name", Take.Title);
        json.WriteRounded("seconds", seconds, 3);
        json.WriteRounded("progress", seconds / wholeSeconds ?? double.NaN, 3);
        json.WriteBoolean("done", hasEnded);
        json.WriteString("problem", problem);
        json.WriteEndObject();
    }

    public void Dispose() => isCancelled = true;

    /// <summary>However the reading ends, the notes heard until then stay.</summary>
    private void Analyse(AudioFile audio)
    {
        var (engine, block) = (new PitchEngine { ReportsUnsent = true, ReadsOwnHarmonics = true }, new float[BlockSamples]);
        using (audio)
        {
            engine.Prepare(audio.SampleRateHz, BlockSamples, Options);
            try
            {
                for (long frames = 0; !isCancelled && audio.Read(block) is > 0 and var read; frames += read)
                {
                    Take.Hear(engine.Process(block.AsSpan(0, read)));
                    Take.Audio!.Add(frames, block.AsSpan(0, read));
                    if (audio.PositionSeconds > 60 * MaxMinutes)
                    {
                        throw new UsageException($"{Take.Title}: {TooLong}");
                    }
                }
            }
            catch (UsageException damage)
            {
                problem = damage.Message;
            }
        }

        Take.Hear(engine.Flush());
        Take.Finish();
        isDone = true;
    }
}
