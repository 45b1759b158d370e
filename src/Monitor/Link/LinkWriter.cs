using System.Buffers;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using RealtimePitch.Dsp;

namespace RealtimePitch.Monitor.Link;

/// <summary>
/// Writes messages, each a length, a kind and fields, without allocating. Both ends are the same build on the same computer, so values
/// go as they lie in memory. One thread at a time; a closed pipe is an <see cref="IOException"/>.
/// </summary>
public sealed class LinkWriter(Stream pipe)
{
    private const int FlushBytes = 32 << 10;

    private readonly ArrayBufferWriter<byte> waiting = new(4 * FlushBytes);
    private readonly ArrayBufferWriter<byte> message = new(2 * FlushBytes);

    /// <summary>Tells a monitor that was started after an upgrade that it cannot understand its player.</summary>
    public static string Build { get; } =
        $"{typeof(LinkWriter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion}";

    public LinkWriter Put<T>(T value)
        where T : unmanaged => PutAll(new ReadOnlySpan<T>(in value));

    /// <summary>Without a length, so it is a message's last field.</summary>
    public LinkWriter PutAll<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        message.Write(MemoryMarshal.AsBytes(values));
        return this;
    }

    /// <summary>Likewise the last field.</summary>
    public LinkWriter PutUtf8(string text)
    {
        Encoding.UTF8.GetBytes(text, message);
        return this;
    }

    public LinkWriter PutText(string? text) => Put(text?.Length ?? -1).PutAll(text.AsSpan());

    public LinkWriter PutList(IReadOnlyList<string> texts)
    {
        Put(texts.Count);
        for (int i = 0; i < texts.Count; i++)
        {
            PutText(texts[i]);
        }

        return this;
    }

    public LinkWriter PutNote(in NoteEvent note)
    {
        // With its only reference cleared, the struct is plain bytes.
        var plain = note with { Instrument = null };
        return PutAll(BytesOf(ref plain)).PutText(note.Instrument);
    }

    /// <summary>Makes a message of the fields put since the last. It may wait here until <see cref="Flush"/>.</summary>
    public LinkWriter End(News kind) => End((byte)kind);

    /// <inheritdoc cref="End(News)"/>
    public LinkWriter End(Order kind) => End((byte)kind);

    public void Flush()
    {
        pipe.Write(waiting.WrittenSpan);
        pipe.Flush();
        waiting.ResetWrittenCount();
    }

    internal static Span<byte> BytesOf(ref NoteEvent note) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<NoteEvent, byte>(ref note), Unsafe.SizeOf<NoteEvent>());

    private LinkWriter End(byte kind)
    {
        int length = message.WrittenCount;
        waiting.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in length)));
        waiting.Write(new ReadOnlySpan<byte>(in kind));
        waiting.Write(message.WrittenSpan);
        message.ResetWrittenCount();
        if (waiting.WrittenCount >= FlushBytes)
        {
            Flush();
        }

        return this;
    }
}
