using Microsoft.Win32.SafeHandles;

namespace RealtimePitch.Shared;

/// <summary>
/// Bytes that wait for the end of the music. Many wait in a temporary file, which keeps memory flat; those that the temporary
/// folder will not take stay in memory.
/// </summary>
internal sealed class Spool : Stream
{
    private const int BatchBytes = 64 << 10;
    private const int MaxBytesInMemory = 512 << 20;

    private readonly string folder;
    private FileStream? file;
    private SafeFileHandle? handle;

    /// <summary>The bytes after those in the file.</summary>
    private byte[] tail = new byte[4096];
    private int tailBytes;
    private long fileBytes;
    private long readBytes;

    public Spool(string? folder = null) => (this.folder, Writer) = (folder ?? Path.GetTempPath(), new(this));

    public BinaryWriter Writer { get; }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => fileBytes + tailBytes;

    public override long Position { get => readBytes; set => throw new NotSupportedException(); }

    /// <summary>Allocates all that writing will need, as long as the temporary folder takes it.</summary>
    public void Reserve()
    {
        Array.Resize(ref tail, Math.Max(tail.Length, BatchBytes));
        TrySpill();
    }

    /// <summary>All that was written, from its start. Nothing may be written afterwards.</summary>
    public Stream Rewind()
    {
        readBytes = 0;
        file?.Position = 0;
        return this;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            if (tailBytes == tail.Length && (tail.Length < BatchBytes || !TrySpill()))
            {
                Array.Resize(ref tail, tail.Length < MaxBytesInMemory ? 2 * tail.Length : throw new IOException(
                    $"the temporary folder {folder} is full or cannot be written, and the notes no longer fit in memory"));
            }

            int count = Math.Min(buffer.Length, tail.Length - tailBytes);
            buffer[..count].CopyTo(tail.AsSpan(tailBytes));
            buffer = buffer[count..];
            tailBytes += count;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int count = (int)Math.Min(buffer.Length, (readBytes < fileBytes ? fileBytes : Length) - readBytes);
        if (readBytes < fileBytes)
        {
            file!.ReadExactly(buffer[..count]);
        }
        else
        {
            tail.AsSpan((int)(readBytes - fileBytes), count).CopyTo(buffer);
        }

        readBytes += count;
        return count;
    }

    public override void WriteByte(byte value) => Write([value]);

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 1 ? value : -1;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        file?.Dispose();
        base.Dispose(disposing);
    }

    private bool TrySpill()
    {
        try
        {
            // Past the stream's buffer, which would keep a failed write and try it again.
            handle ??= (file = CreateUnnamed(folder)).SafeFileHandle;
            RandomAccess.Write(handle, tail.AsSpan(0, tailBytes), fileBytes);
            (fileBytes, tailBytes) = (fileBytes + tailBytes, 0);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>A file of which nothing is left, however the process ends.</summary>
    public static FileStream CreateUnnamed(string folder, FileShare share = FileShare.None, int bufferBytes = 4096)
    {
        string path = Path.Combine(folder, $"rtpitch-{Path.GetRandomFileName()}");
        var options =
            new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Share = share, BufferSize = bufferBytes };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var created = new FileStream(path, options);
        File.Delete(path);
        return created;
    }
}
