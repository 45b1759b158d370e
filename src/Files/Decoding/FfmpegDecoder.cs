using System.Buffers.Binary;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace RealtimePitch.Files.Decoding;

/// <summary>Whatever ffmpeg reads, piped from it as Sun AU: a short header, then big-endian floats.</summary>
internal sealed class FfmpegDecoder : IAudioDecoder
{
    /// <summary>
    /// Containers that hold their own audio. Playlists are left out, as they would open other files or addresses.
    /// </summary>
    private const string Containers = "mov,aac,matroska,asf,wav,w64,aiff,caf,au,flac,ogg,mp3,wv,ape,ac3,eac3,amr,avi,mpegts";

    private readonly Process process;
    private readonly Stream output;
    private volatile string? lastError;
    private long milliseconds;

    private FfmpegDecoder(string program, string path)
    {
        string[] arguments =
        [
            "-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info", "-protocol_whitelist", "file",
            "-format_whitelist", Containers, "-i", $"file:{Path.GetFullPath(path)}",

            // Silence stands in for sound that starts after the picture or drops out, so that times are the video's.
            "-map", "0:a:0", "-filter:a", "aresample=async=1:first_pts=0",
            "-map_metadata", "-1", "-codec:a", "pcm_f32be", "-f", "au", "pipe:1",

            // In a transport stream, ffmpeg counts time from the first of the streams in use. This puts the picture in use.
            "-map", "0:a:0", "-map", "0:V:0?", "-codec", "copy", "-f", "null", "-",
        ];
        process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.ErrorDataReceived += (_, line) => ReadLog(line.Data ?? "");
        process.BeginErrorReadLine();
        output = process.StandardOutput.BaseStream;
    }

    public static bool IsInstalled => FindProgram() is not null;

    public int SampleRateHz { get; private set; }

    public int ChannelCount { get; private set; }

    public double? Seconds => Volatile.Read(ref milliseconds) is > 0 and var known ? known / 1000.0 : null;

    /// <summary>Null if ffmpeg is missing, cannot reach the file or finds no audio in it.</summary>
    public static FfmpegDecoder? TryOpen(FileStream file)
    {
        // Only Linux has a path for an open file that is in no folder.
        string? path = File.Exists(file.Name) ? file.Name
            : OperatingSystem.IsLinux() ? $"/proc/{Environment.ProcessId}/fd/{file.SafeFileHandle.DangerousGetHandle()}"
            : null;
        var decoder = path is not null && FindProgram() is { } program ? new FfmpegDecoder(program, path) : null;
        if (decoder is null || decoder.ReadHeader())
        {
            return decoder;
        }

        decoder.Dispose();
        return null;
    }

    public int Read(Span<float> interleaved)
    {
        var bytes = MemoryMarshal.AsBytes(interleaved);
        int count = output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(float) / ChannelCount;
        var words = MemoryMarshal.Cast<float, int>(interleaved);
        BinaryPrimitives.ReverseEndianness(words, words);
        if (count == 0)
        {
            process.WaitForExit();

            // 255 is ffmpeg's answer to the Ctrl-C that a terminal sends to both of us.
            if (process.ExitCode is not (0 or 255))
            {
                throw new InvalidDataException(lastError ?? "ffmpeg stopped");
            }
        }

        return count;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        output.Dispose();
        process.Dispose();
    }

    private static string? FindProgram() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg"))
            .FirstOrDefault(File.Exists);

    private bool ReadHeader()
    {
        Span<byte> header = stackalloc byte[24];
        if (output.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) < header.Length)
        {
            return false;
        }

        SampleRateHz = BinaryPrimitives.ReadInt32BigEndian(header[16..]);
        ChannelCount = BinaryPrimitives.ReadInt32BigEndian(header[20..]);
        var annotation = new byte[BinaryPrimitives.ReadInt32BigEndian(header[4..]) - header.Length];
        return output.ReadAtLeast(annotation, annotation.Length, throwOnEndOfStream: false) == annotation.Length;
    }

    private void ReadLog(string line)
    {
        if (line.Split("[error] ") is [_, var error])
        {
            lastError = error;
        }
        else if (line.Split("  Duration: ") is [_, var rest]
            && TimeSpan.TryParse(rest.Split(',')[0], CultureInfo.InvariantCulture, out var length))
        {
            Volatile.Write(ref milliseconds, (long)length.TotalMilliseconds);
        }
    }
}
