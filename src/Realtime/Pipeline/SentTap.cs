using RealtimePitch.Devices.Threading;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// Takes what the MIDI thread sends to a <see cref="SentMidi"/> on a thread of its own, so that no disk holds the port up.
/// If the queue fills, the file is given up on: one with gaps would not be what was sent.
/// </summary>
public sealed class SentTap
{
    private const int DrainMs = 500;

    private readonly SpscRing<Entry> queue = new(65_536);
    private readonly Doorbell bell = new();
    private readonly OutputFiles files;
    private readonly Thread writer;
    private volatile bool hasOverflowed;
    private volatile bool isComplete;

    private SentTap(OutputFiles files, SentMidi file)
    {
        this.files = files;
        writer = Worker.Start("sent", () => Run(file));
    }

    private enum EntryKind : byte
    {
        Message,
        Event,
        HopEnd,
    }

    internal bool IsBehind => queue.Count > queue.Capacity / 8;

    /// <summary>Null where no such file is wanted.</summary>
    public static SentTap? For(OutputFiles files) => files.Sent is { } file ? new(files, file) : null;

    /// <summary>Writes the file. Call once the pipeline has stopped.</summary>
    public void Finish()
    {
        isComplete = true;
        bell.Ring();
        writer.Join();
        files.FinishSent(isWhole: !hasOverflowed);
    }

    internal void Add(MidiMessage message) => Post(new(EntryKind.Message, message));

    internal void Hear(double seconds) => Post(new(EntryKind.Event, Seconds: seconds));

    internal void EndHop() => Post(new(EntryKind.HopEnd));

    private void Post(in Entry entry)
    {
        if (!queue.TryWrite(entry))
        {
            hasOverflowed = true;
        }

        if (IsBehind)
        {
            bell.Ring();
        }
    }

    private void Run(SentMidi file)
    {
        for (bool wasComplete = false; !wasComplete;)
        {
            bell.Wait(DrainMs);
            wasComplete = isComplete;
            while (queue.TryRead(out var entry))
            {
                switch (entry.Kind)
                {
                    case EntryKind.Message:
                        file.Add(entry.Message);
                        break;
                    case EntryKind.Event:
                        file.Hear(entry.Seconds);
                        break;
                    case EntryKind.HopEnd:
                        file.EndHop();
                        break;
                }
            }
        }
    }

    private readonly record struct Entry(EntryKind Kind, MidiMessage Message = default, double Seconds = 0);
}
