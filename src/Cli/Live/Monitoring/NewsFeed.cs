using RealtimePitch.Dsp;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// Tells one monitor what the player does, without allocating. Any thread may call, and waits for as long as the monitor does not read;
/// no thread of the pipeline does. Once the monitor has gone, a call throws an <see cref="IOException"/>.
/// </summary>
/// <param name="link">To the monitor.</param>
/// <param name="run">What is told.</param>
/// <param name="journal">The notes.</param>
/// <param name="cursor">The number of the first event to tell.</param>
internal sealed class NewsFeed(LinkWriter link, MonitoredRun run, NoteJournal journal, long cursor)
{
    // For each frame. A pipe can deliver audio far faster than it plays.
    private const int MostSpectra = 64;
    private const int MostAudioBlocks = 2048;

    private readonly NoteEvent[] notes = new NoteEvent[256];
    private readonly float[] samples = new float[run.Tap.MaxBlockFrames];
    private readonly Lock writing = new();
    private long toldRevision;
    private bool hasToldEnd;

    public void Begin()
    {
        lock (writing)
        {
            var asked = run.Pipeline.Asked;
            link.Put(run.Pipeline.SampleRateHz).PutSettings(asked.Preset, asked.Values);
            link.PutMidiOptions(run.MidiOptions);
            foreach (var (control, value) in run.KeptControls)
            {
                link.PutText(control).PutText(value);
            }

            link.End(News.Run);
        }
    }

    /// <summary>All that has happened since the last frame.</summary>
    public void SendFrame()
    {
        lock (writing)
        {
            PutSettings();
            PutNotes();
            for (int blocks = 0; blocks < MostAudioBlocks && run.Tap.Read(samples, out long firstFrame) is > 0 and int count; blocks++)
            {
                link.Put(firstFrame).PutAll<float>(samples.AsSpan(0, count)).End(News.Audio);
            }

            for (int spectra = 0; spectra < MostSpectra && run.Pipeline.TryReadSpectrum(out var spectrum); spectra++)
            {
                link.Put(spectrum.TimeSeconds).PutAll<float>(spectrum.LevelsDb).End(News.Spectrum);
            }

            if (run.Pipeline.Pedalboard.TakeLearned() is { } learned)
            {
                link.PutText(learned.Target).Put(learned.Controller).End(News.Learned);
            }

            var health = run.Pipeline.Health;
            link.Put(health.Seconds).Put(health.TuningHz).PutAll(run.Status.Next(health)).End(News.Status).Flush();
        }
    }

    /// <summary>The settings go first, so that whoever asked sees what came of it.</summary>
    public void Reply(int request, Outcome outcome, string text = "")
    {
        lock (writing)
        {
            PutSettings();
            link.Put(request).Put(outcome).PutUtf8(text).End(News.Reply).Flush();
        }
    }

    private void PutSettings()
    {
        if (run.Pipeline.Asked is var asked && asked.Revision != toldRevision)
        {
            toldRevision = asked.Revision;
            link.PutSettings(asked.Preset, asked.Values).End(News.Settings);
        }
    }

    private void PutNotes()
    {
        bool wasFinished = journal.IsFinished;
        for (long end = journal.Count; cursor < end && journal.Read(ref cursor, notes) is > 0 and int count;)
        {
            foreach (ref readonly var note in notes.AsSpan(0, count))
            {
                link.PutNote(note);
            }

            link.End(News.Notes);
        }

        if (wasFinished && cursor == journal.Count && !hasToldEnd)
        {
            hasToldEnd = true;
            link.End(News.Ended);
        }
    }
}
