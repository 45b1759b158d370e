namespace RealtimePitch.Files.Decoding;

/// <summary>
/// Knows recordings by their names and first bytes, for choosing files and for messages. The decoders judge for themselves.
/// </summary>
public static class AudioFormats
{
    private static readonly string[] Extensions =
    [
        ".wav", ".wave", ".bwf", ".rf64", ".w64", ".aif", ".aiff", ".aifc", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".mp2",
        ".caf", ".au", ".snd", ".m4a", ".m4b", ".aac", ".wma", ".wv", ".mka", ".mp4", ".mov", ".webm",
    ];

    public static bool HasAudioExtension(string path) =>
        Array.IndexOf(Extensions, Path.GetExtension(path).ToLowerInvariant()) >= 0;

    /// <summary>By its extension, or else by a signature that only audio files have.</summary>
    public static bool LooksLikeRecording(string path)
    {
        if (HasAudioExtension(path))
        {
            return true;
        }

        try
        {
            using var file = InputFile.Open(path);
            return Recognise(file) is "WAV" or "AIFF" or "FLAC" or "Ogg" or "CAF";
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return false;
        }
    }

    /// <summary>The format's common name, or null.</summary>
    public static string? Recognise(Stream file)
    {
        Span<byte> head = stackalloc byte[12];
        long start = JoinedParts.AfterTags(file, 0);
        file.Position = start;
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head switch
        {
            _ when head[8..].StartsWith("WAVE"u8) => "WAV",
            _ when head[8..].StartsWith("AIF"u8) => "AIFF",
            _ when head.StartsWith("fLaC"u8) => "FLAC",
            _ when head.StartsWith("OggS"u8) => "Ogg",
            _ when head.StartsWith("caff"u8) => "CAF",
            _ when head.StartsWith("MThd"u8) => "MIDI",
            _ when head[4..].StartsWith("ftyp"u8) => "M4A",
            [0x1A, 0x45, 0xDF, 0xA3, ..] => "WebM",
            [0x30, 0x26, 0xB2, 0x75, 0x8E, 0x66, 0xCF, 0x11, ..] => "WMA",
            _ when IsAdts(head) => "AAC",
            [0xFF, >= 0xE2 and <= 0xFD, ..] => "MP3",
            _ => start > 0 ? "MP3" : null,
        };
    }

    /// <summary>Whether a frame of bare AAC begins here.</summary>
    internal static bool IsAdts(ReadOnlySpan<byte> head) => head[0] == 0xFF && (head[1] & 0xF6) == 0xF0;
}
