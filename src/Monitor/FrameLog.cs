using System.Buffers;

namespace RealtimePitch.Monitor;

/// <summary>
/// The last 20 seconds of frames, as server-sent events. One thread appends and never waits for a reader: the oldest frame is
/// overwritten. A new reader starts at the oldest, so its piano roll is full at once.
/// </summary>
internal sealed class FrameLog
{
    public const int Capacity = 512;

    /// <summary>The cursor of a reader that has had nothing yet.</summary>
    public const long Beginning = -1;

    private readonly ArrayBufferWriter<byte>[] frames =
        [.. Enumerable.Range(0, Capacity).Select(_ => new ArrayBufferWriter<byte>(4096))];
    private readonly Lock guard = new();
    private long count;
    private volatile bool isComplete;

    public bool IsComplete => isComplete;

    public void Append(ReadOnlySpan<byte> json)
    {
        lock (guard)
        {
            var frame = frames[count++ % Capacity];
            frame.ResetWrittenCount();
            frame.Write("data: "u8);
            frame.Write(json);
            frame.Write("\n\n"u8);
        }
    }

    public void Complete() => isComplete = true;

    /// <summary>
    /// Copies the frames from the cursor on, and moves it. False if the reader fell so far behind that it missed some.
    /// </summary>
    public bool TryCopy(ref long cursor, IBufferWriter<byte> destination)
    {
        lock (guard)
        {
            long oldest = Math.Max(0, count - Capacity);
            if (cursor != Beginning && cursor < oldest)
            {
                return false;
            }

            for (cursor = Math.Max(cursor, oldest); cursor < count; cursor++)
            {
                destination.Write(frames[cursor % Capacity].WrittenSpan);
            }

            return true;
        }
    }
}
