using System.Buffers.Binary;

namespace RealtimePitch.Files.Decoding;

/// <summary>Says why no decoder took a file, and what to install if that would help.</summary>
internal static class Unreadable
{
    public static string Explain(Stream file)
    {
        string? format = AudioFormats.Recognise(file);
        bool isBundled = format is "FLAC" or "Ogg" or "MP3" or "M4A" or "AAC" or "WebM" or "WMA";
        return format switch
        {
            "MIDI" => "it is a MIDI file, not audio",
            "M4A" when LacksIndex(file) => "this M4A file is cut off before its index, which holds its sample rate; copy it again",
            null when FfmpegDecoder.IsInstalled => "it is not an audio file, or not of a known kind",
            null => "it is not an audio file, or of a kind that needs ffmpeg, which is not installed",
            _ when FfmpegDecoder.IsInstalled => $"this {format} file is damaged or holds no audio",
            _ when isBundled && !BundledCodecs.AreLoaded =>
                $"reading this {format} file needs {BundledCodecs.FileName}, which belongs beside the program, or ffmpeg",
            _ when !isBundled && !SndFile.IsInstalled => $"reading this {format} file needs libsndfile: {InstallSndFile}",
            _ => $"this {format} file is damaged, or of a kind that needs ffmpeg, which is not installed",
        };
    }

    private static string InstallSndFile =>
        OperatingSystem.IsWindows() ? "run 'winget install ffmpeg', which reads every format"
        : OperatingSystem.IsMacOS() ? "run 'brew install libsndfile'"
        : "run 'sudo apt install libsndfile1'";

    /// <summary>ISO 14496-12: a box has its length and its name; 1 stands for a length of 64 bits, and 0 for "to the end".</summary>
    private static bool LacksIndex(Stream file)
    {
        Span<byte> box = stackalloc byte[16];
        for (long position = 0, bytes = 8; bytes >= 8 && position >= 0 && position < file.Length; position += bytes)
        {
            file.Position = position;
            box[file.ReadAtLeast(box, box.Length, throwOnEndOfStream: false)..].Clear();
            bytes = BinaryPrimitives.ReadUInt32BigEndian(box);
            bytes = bytes == 1 ? BinaryPrimitives.ReadInt64BigEndian(box[8..]) : bytes;
            if (box[4..].StartsWith("moov"u8))
            {
                return bytes > file.Length - position;
            }
        }

        return true;
    }
}
