using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RealtimePitch.Dsp;

namespace RealtimePitch.Monitor.Link;

/// <summary>Reads what a <see cref="LinkWriter"/> wrote, on one thread. Only a new text or a longest message allocates.</summary>
public sealed class LinkReader(Stream pipe)
{
    private const int MaxMessageBytes = 2 << 20;

    private byte[] bytes = new byte[16 << 10];
    private int position;
    private int length;

    public bool HasMore => position < length;

    /// <summary>Waits for the next message; false once the other end has gone, or has sent what is no message.</summary>
    public bool TryNext(out byte kind)
    {
        Span<byte> header = stackalloc byte[sizeof(int) + 1];
        bool hasHeader = TryFill(header);
        (kind, position, length) = (header[^1], 0, MemoryMarshal.Read<int>(header));
        bool isMessage = hasHeader && length is >= 0 and <= MaxMessageBytes;
        bytes = isMessage && length > bytes.Length ? new byte[length] : bytes;
        return isMessage && TryFill(bytes.AsSpan(0, length));
    }

    public T Take<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(TakeBytes(Unsafe.SizeOf<T>()));

    /// <summary>The rest of the message, valid until the next.</summary>
    public ReadOnlySpan<T> TakeAll<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(TakeBytes(length - position));

    /// <summary>A text that is not null, valid until the next message.</summary>
    public ReadOnlySpan<char> TakeChars() => MemoryMarshal.Cast<byte, char>(TakeBytes(Take<int>() * sizeof(char)));

    /// <param name="likely">One of these is returned in place of a new string, if the text is the same.</param>
    public string? TakeText(IReadOnlyList<string>? likely = null)
    {
        int count = Take<int>();
        var text = MemoryMarshal.Cast<byte, char>(TakeBytes(Math.Max(0, count) * sizeof(char)));
        for (int i = 0; i < likely?.Count && count >= 0; i++)
        {
            if (text.SequenceEqual(likely[i]))
            {
                return likely[i];
            }
        }

        return count < 0 ? null : new(text);
    }

    /// <param name="likely">Returned in place of a new list, if the texts are the same.</param>
    public IReadOnlyList<string> TakeList(IReadOnlyList<string> likely)
    {
        int count = Take<int>();
        string[]? other = count == likely.Count ? null : new string[count];
        for (int i = 0; i < count; i++)
        {
            string text = TakeText(likely)!;
            other ??= text == likely[i] ? null : [.. likely];
            other?[i] = text;
        }

        return other ?? likely;
    }

    public NoteEvent TakeNote()
    {
        NoteEvent note = default;
        TakeBytes(Unsafe.SizeOf<NoteEvent>()).CopyTo(LinkWriter.BytesOf(ref note));
        return note with { Instrument = TakeText() };
    }

    private ReadOnlySpan<byte> TakeBytes(int count)
    {
        var taken = bytes.AsSpan(0, length).Slice(position, count);
        position += count;
        return taken;
    }

    private bool TryFill(Span<byte> destination)
    {
        try
        {
            return destination.IsEmpty
                || pipe.ReadAtLeast(destination, destination.Length, throwOnEndOfStream: false) == destination.Length;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return false;
        }
    }
}
