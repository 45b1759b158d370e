namespace RealtimePitch.Realtime.Files;

/// <summary>Says why no decoder took a file, and what to install if that would help.</summary>
internal static class Unreadable
{
    public static string Explain(Stream file)
    {
        Span<byte> head = stackalloc byte[12];
        file.Position = 0;
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        string? format = FormatOf(head);
        bool needsFfmpeg = format is null or "M4A" or "WebM" or "AAC";
        return format switch
        {
            _ when head.StartsWith("MThd"u8) => "it is a MIDI file, not audio",
            null when FfmpegDecoder.IsInstalled => "it is not an audio file, or not of a known kind",
            null => "it is not an audio file, or of a kind that needs ffmpeg, which is not installed",
            _ when FfmpegDecoder.IsInstalled => $"this {format} file is damaged or holds no audio",
            _ when needsFfmpeg => $"reading {format} needs ffmpeg: {Install("ffmpeg", "ffmpeg")}",
            _ when !SndFile.IsInstalled => $"reading this {format} file needs libsndfile: {Install("libsndfile1", "libsndfile")}",
            _ => $"this {format} file is damaged, or of a kind that needs ffmpeg, which is not installed",
        };
    }

    private static string Install(string debianPackage, string homebrewPackage) =>
        OperatingSystem.IsWindows() ? "run 'winget install ffmpeg', which reads every format"
        : OperatingSystem.IsMacOS() ? $"run 'brew install {homebrewPackage}'"
        : $"run 'sudo apt install {debianPackage}'";

    private static string? FormatOf(ReadOnlySpan<byte> head) => head switch
    {
        _ when head[8..].StartsWith("WAVE"u8) => "WAV",
        _ when head[8..].StartsWith("AIF"u8) => "AIFF",
        _ when head.StartsWith("fLaC"u8) => "FLAC",
        _ when head.StartsWith("OggS"u8) => "Ogg",
        _ when head.StartsWith("caff"u8) => "CAF",
        _ when head[4..].StartsWith("ftyp"u8) => "M4A",
        [0x1A, 0x45, 0xDF, 0xA3, ..] => "WebM",
        [0xFF, 0xF1 or 0xF9, ..] => "AAC",
        [0xFF, >= 0xE2 and <= 0xFB, ..] or [(byte)'I', (byte)'D', (byte)'3', ..] => "MP3",
        _ => null,
    };
}
