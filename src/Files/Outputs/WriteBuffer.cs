namespace RealtimePitch.Files.Outputs;

/// <summary>
/// Gathers small writes. Unlike .NET's buffers it allocates only when it is made, and never tries a failed write again on closing.
/// </summary>
/// <param name="destination">Not asked for until there is something to write.</param>
internal sealed class WriteBuffer(Func<Stream> destination) : Stream
{
    private readonly byte[] pending = new byte[16_384];
    private int pendingBytes;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => Length; set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (pending.Length - pendingBytes is var room && buffer.Length > room)
        {
            Write(buffer[..room]);
            Flush();
            buffer = buffer[room..];
        }

        buffer.CopyTo(pending.AsSpan(pendingBytes));
        pendingBytes += buffer.Length;
    }

    public override void Flush()
    {
        (int bytes, pendingBytes) = (pendingBytes, 0);
        destination().Write(pending.AsSpan(0, bytes));
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
